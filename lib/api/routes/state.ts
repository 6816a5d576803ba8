import { listDrift, listDriftGroups } from '@/lib/fleet/drift/list';
import { listHistory } from '@/lib/fleet/history/list';
import { followUpdates, getOverview } from '@/lib/fleet/overview/counts';
import { api, call } from './base';

export const drift = {
  list: api.drift.list.handler(call(listDrift)),
  groups: api.drift.groups.handler(call(listDriftGroups)),
};

export const history = {
  list: api.history.list.handler(call(listHistory)),
};

export const overview = {
  get: api.overview.get.handler(call(getOverview)),
  updates: api.overview.updates.handler(({ context, signal }) =>
    followUpdates(context.fleet, context.actor, signal),
  ),
};
