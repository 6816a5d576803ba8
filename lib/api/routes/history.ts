import { compareMoments } from '@/lib/fleet/history/compare';
import { exportHistory } from '@/lib/fleet/history/export';
import { listHistory } from '@/lib/fleet/history/list';
import { getMoment } from '@/lib/fleet/history/moments';
import { listActors, listFrequentDrift } from '@/lib/fleet/history/statistics';
import { api, call } from './base';

export const history = {
  list: api.history.list.handler(call(listHistory)),
  export: api.history.export.handler(call(exportHistory)),
  frequent: api.history.frequent.handler(call(listFrequentDrift)),
  actors: api.history.actors.handler(call(listActors)),
  moment: api.history.moment.handler(call(getMoment)),
  compare: api.history.compare.handler(call(compareMoments)),
};
