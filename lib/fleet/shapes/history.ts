import { z } from 'zod';
import { displayName, line, paging, prose, selector, timestamp } from './common';
import { value } from './results';
import { runId } from './runs';

export const eventKind = z
  .enum([
    'drifted',
    'corrected',
    'changed',
    'resolved',
    'undone',
    'waived',
    'waiver-ended',
    'accepted',
    'paused',
    'resumed',
    'rebooted',
    'failed',
    'unreachable',
    'reconnected',
    'host-key-changed',
    'host-key-accepted',
  ])
  .describe(
    '`corrected` puts drift right, `changed` applies what a revision or new values asked for, ' +
      'and `resolved` is drift that went away by itself.',
  );
export type EventKind = z.infer<typeof eventKind>;

export const historyQuery = z.object({
  target: selector.optional(),
  host: displayName.optional(),
  configuration: displayName.optional(),
  resource: prose(1000).optional(),
  property: prose(5000).optional(),
  kind: eventKind.optional(),
  actor: line(320).optional(),
  run: runId.optional(),
  from: timestamp.optional(),
  to: timestamp.optional(),
  q: line(200).optional().describe('Part of a host, resource or property name.'),
  ...paging,
});
export type HistoryQuery = z.infer<typeof historyQuery>;

export const historyEvent = z.object({
  id: z.string(),
  at: timestamp,
  kind: eventKind,
  host: z.string(),
  configuration: z.string().nullable(),
  revision: z.int().nullable(),
  resource: z.string().nullable(),
  type: z.string().nullable(),
  property: z.string().nullable(),
  before: value,
  after: value,
  actor: z.string().describe('Who made the change or, for what a check found, who asked for it.'),
  run: z.string().nullable(),
  note: z.string().nullable(),
});
export type HistoryEvent = z.infer<typeof historyEvent>;
