import { z } from 'zod';
import { displayName, line, paging, prose, selector, timestamp } from './common';
import { identity, resourceResult, value } from './results';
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

export const historyExport = historyQuery
  .omit({ page: true, pageSize: true })
  .extend({ format: z.enum(['csv', 'json']).default('csv') });
export type HistoryExport = z.infer<typeof historyExport>;

export const frequentDrift = z.object({
  configuration: z.string(),
  resource: z.string(),
  type: z.string(),
  property: z.string(),
  times: z.int(),
  hosts: z.int(),
  lastAt: timestamp,
});
export type FrequentDrift = z.infer<typeof frequentDrift>;

export const momentQuery = z.object({
  host: displayName,
  at: timestamp.optional().describe('Now, when left out.'),
});
export type MomentQuery = z.infer<typeof momentQuery>;

/** A host as Mooring knew it then. What the host did between two checks is not known. */
export const moment = z.object({
  host: z.string(),
  at: timestamp,
  previous: timestamp.nullable().describe('The last earlier moment at which it was different.'),
  next: timestamp.nullable().describe('When it next changed.'),
  configurations: z.array(
    z.object({
      configuration: z.string(),
      revision: z.int(),
      since: timestamp,
      resources: z.array(resourceResult),
    }),
  ),
});
export type Moment = z.infer<typeof moment>;

export const comparisonQuery = momentQuery.extend({
  otherHost: displayName.optional().describe('The same host, when left out.'),
  otherAt: timestamp.optional().describe('Now, when left out.'),
});
export type ComparisonQuery = z.infer<typeof comparisonQuery>;

const side = z
  .object({ value, asDeclared: z.boolean() })
  .nullable()
  .describe('Null where the property was not managed, or could not be read.');

export const comparison = z.object({
  same: z.int().describe('How many properties are equal on both sides.'),
  hidden: z.int().describe('How many are secret, and so cannot be compared.'),
  differences: z.array(
    z.object({
      configuration: z.string(),
      resource: z.string(),
      type: z.string(),
      identity,
      parents: z.array(z.string()),
      property: z.string(),
      left: side,
      right: side,
    }),
  ),
});
export type Comparison = z.infer<typeof comparison>;
