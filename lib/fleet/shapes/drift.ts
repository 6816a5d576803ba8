import { z } from 'zod';
import { displayName, flag, line, paging, prose, selector, timestamp } from './common';
import { identity, value } from './results';

/** `drifted`: the host moved. `pending`: the configuration moved and is not applied yet. */
export const driftKind = z.enum(['drifted', 'pending']);
export type DriftKind = z.infer<typeof driftKind>;

export const driftQuery = z.object({
  target: selector.optional(),
  host: displayName.optional(),
  configuration: displayName.optional(),
  resource: prose(1000).optional(),
  group: line(100).optional(),
  kind: driftKind.optional(),
  waived: flag.default(false).describe('List the waived drift instead.'),
  q: line(200).optional().describe('Part of a host, resource or property name.'),
  sort: z.enum(['hosts', 'newest', 'oldest', 'resource']).default('hosts'),
  ...paging,
});
export type DriftQuery = z.infer<typeof driftQuery>;

const differing = z.object({
  configuration: z.string(),
  resource: z.string(),
  type: z.string(),
  identity,
  parents: z.array(z.string()),
  property: z.string(),
  expected: value,
  actual: value,
  since: timestamp,
  kind: driftKind,
});

export const driftRow = differing.extend({
  id: z.string(),
  host: z.string(),
  group: z.string(),
  waiver: z.object({ reason: z.string(), actor: z.string(), expiresAt: timestamp }).nullable(),
  paused: z.string().nullable().describe('Why auto-correct is leaving it alone.'),
});
export type DriftRow = z.infer<typeof driftRow>;

/** The same difference on one or more hosts. `since` is when it was first seen on any. */
export const driftGroup = differing.extend({
  id: z.string(),
  hostCount: z.int(),
  pausedCount: z.int().describe('On how many hosts auto-correct is leaving it alone.'),
  hosts: z.array(z.string()).describe('The first few; list drift by `group` for all.'),
});
export type DriftGroup = z.infer<typeof driftGroup>;

/** Drift rows, whole groups, or both. */
export const driftPick = z.strictObject({
  drift: z.array(line(100)).optional(),
  groups: z.array(line(100)).optional(),
  target: selector.min(1).optional().describe('Only on the hosts that it matches.'),
});
export type DriftPick = z.infer<typeof driftPick>;

export const newWaiver = driftPick.extend({
  reason: prose(2000).min(1, 'must say why'),
  expiresAt: timestamp,
});
export type NewWaiver = z.infer<typeof newWaiver>;

export const affected = z.object({ count: z.int() });

export const acceptInput = z.strictObject({
  drift: line(100),
  as: z
    .enum(['variable', 'revision'])
    .describe('For this host alone, or for all that share the document.'),
  dryRun: z.boolean().default(false),
  message: prose(2000).optional(),
  baseRevision: z.int().optional().describe('From the dry run; a later revision is a conflict.'),
  group: line(100)
    .optional()
    .describe('From the dry run; a value that has moved on is a conflict.'),
});
export type AcceptInput = z.infer<typeof acceptInput>;

export const acceptance = z.object({
  document: z.object({ before: z.string(), after: z.string(), baseRevision: z.int() }).nullable(),
  variable: z
    .object({
      name: z.string(),
      path: z.array(z.string()).describe('Keys within it.'),
      before: value,
      after: value,
    })
    .nullable(),
  hosts: z.int().describe('On how many hosts the declared value changes.'),
  group: z.string(),
});
export type Acceptance = z.infer<typeof acceptance>;
