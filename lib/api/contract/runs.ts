import { z } from 'zod';
import { pageOf } from '@/lib/fleet/shapes/common';
import * as shape from '@/lib/fleet/shapes/runs';
import { route } from './route';

const byId = z.object({ id: shape.runId });

export const runs = {
  list: route('GET', '/runs', 'List runs, newest first')
    .input(shape.runQuery)
    .output(pageOf(shape.runSummary)),
  get: route('GET', '/runs/{id}', 'Show a run with its results so far')
    .input(shape.runDetailQuery)
    .output(shape.runDetail),
  start: route('POST', '/runs', 'Start a check, a preview or an apply')
    .input(shape.newRun)
    .output(shape.runSummary),
  confirm: route(
    'POST',
    '/runs/{id}/confirm',
    'Apply what a finished preview showed, and no other drift',
  )
    .input(byId)
    .output(shape.runSummary),
  undo: route('POST', '/runs/{id}/undo', 'Put back what a run changed, or preview that')
    .input(shape.newUndo)
    .output(shape.runSummary),
  retry: route('POST', '/runs/{id}/retry', 'Run again on the hosts that failed or were cancelled')
    .input(byId)
    .output(shape.runSummary),
  cancel: route('POST', '/runs/{id}/cancel', 'Stop a run after the resources under way')
    .input(byId)
    .output(shape.runSummary),
};
