import { accounts } from './accounts';
import { assignments, configurations, documents } from './configurations';
import { connections, credentials, hosts } from './hosts';
import { runs } from './runs';
import { drift, history, overview } from './state';
import { environments, secrets, tagVariables } from './variables';

export const contract = {
  overview,
  hosts,
  connections,
  credentials,
  environments,
  tagVariables,
  secrets,
  configurations,
  assignments,
  documents,
  runs,
  drift,
  history,
  accounts,
};
