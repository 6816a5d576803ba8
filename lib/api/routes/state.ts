import { acceptDrift } from '@/lib/fleet/accept/accept';
import { resumeCorrection } from '@/lib/fleet/drift/holds';
import { listDrift, listDriftGroups } from '@/lib/fleet/drift/list';
import { unwaiveDrift, waiveDrift } from '@/lib/fleet/drift/waivers';
import { followUpdates, getOverview } from '@/lib/fleet/overview/counts';
import { getMatrix } from '@/lib/fleet/overview/matrix';
import { getTrend } from '@/lib/fleet/overview/trend';
import { api, call } from './base';

export const drift = {
  list: api.drift.list.handler(call(listDrift)),
  groups: api.drift.groups.handler(call(listDriftGroups)),
  waive: api.drift.waive.handler(call(waiveDrift)),
  accept: api.drift.accept.handler(call(acceptDrift)),
  unwaive: api.drift.unwaive.handler(call(unwaiveDrift)),
  resume: api.drift.resume.handler(call(resumeCorrection)),
};

export const overview = {
  get: api.overview.get.handler(call(getOverview)),
  trend: api.overview.trend.handler(call(getTrend)),
  matrix: api.overview.matrix.handler(call(getMatrix)),
  updates: api.overview.updates.handler(({ context, signal }) =>
    followUpdates(context.fleet, context.actor, signal),
  ),
};
