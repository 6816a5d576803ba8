import { z } from 'zod';
import { pageOf } from '@/lib/fleet/shapes/common';
import * as shape from '@/lib/fleet/shapes/history';
import { route } from './route';

export const history = {
  list: route('GET', '/history', 'List events, newest first')
    .input(shape.historyQuery)
    .output(pageOf(shape.historyEvent)),
  export: route('GET', '/history/export', 'Download events as CSV or JSON')
    .input(shape.historyExport)
    .output(z.file()),
  frequent: route('GET', '/history/frequent', 'List what drifts most often')
    .input(shape.historyQuery.omit({ kind: true }))
    .output(pageOf(shape.frequentDrift)),
  actors: route('GET', '/history/actors', 'List who appears in the history').output(
    z.array(z.string()),
  ),
  moment: route('GET', '/history/moment', 'Show a host as it was')
    .input(shape.momentQuery)
    .output(shape.moment),
  compare: route('GET', '/history/compare', 'Compare two hosts or two moments')
    .input(shape.comparisonQuery)
    .output(shape.comparison),
};
