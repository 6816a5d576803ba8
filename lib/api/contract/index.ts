import { accounts } from './accounts';
import { assignments, configurations, documents } from './configurations';
import { connections, credentials, hosts } from './hosts';
import { runs } from './runs';
import { drift, history, overview } from './state';

export const contract = {
  overview,
  hosts,
  connections,
  credentials,
  configurations,
  assignments,
  documents,
  runs,
  drift,
  history,
  accounts,
};
