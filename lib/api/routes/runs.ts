import { cancelRun, confirmRun, retryRun, startRun, undoRun } from '@/lib/fleet/runs/actions';
import { getRun, listRuns } from '@/lib/fleet/runs/views';
import { api, call } from './base';

export const runs = {
  list: api.runs.list.handler(call(listRuns)),
  get: api.runs.get.handler(call(getRun)),
  start: api.runs.start.handler(call(startRun)),
  confirm: api.runs.confirm.handler(call(confirmRun)),
  undo: api.runs.undo.handler(call(undoRun)),
  retry: api.runs.retry.handler(call(retryRun)),
  cancel: api.runs.cancel.handler(call(cancelRun)),
};
