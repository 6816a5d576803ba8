import { z } from 'zod';
import { json, jsonObject } from './common';

const VALUE =
  'Any JSON. Null is "no value", `<secureValue>` a secret, and ' +
  '`{ _summary, size, sha256 }` content that is binary or too large to keep.';

export const value = json.describe(VALUE);

export const difference = z.object({
  property: z.string(),
  expected: value,
  actual: value,
  waived: z.boolean().optional().describe('A waived difference does not count against the status.'),
});

export const change = z.object({ property: z.string(), before: value, after: value });

export const resourceStatus = z.enum([
  'compliant',
  'drifted',
  'pending',
  'changed',
  'waived',
  'failed',
  'skipped',
]);
export type ResourceStatus = z.infer<typeof resourceStatus>;

export const identity = z.string().nullable().describe('Which file, service or the like is meant.');

export const resourceResult = z.object({
  name: z.string(),
  type: z.string(),
  identity,
  configuration: z.string(),
  parents: z.array(z.string()).describe('The groups around it, outermost first.'),
  status: resourceStatus,
  error: z.string().optional(),
  undo: z.enum(['irreversible', 'changed-since']).optional().describe('Why an undo skips it.'),
  notes: z.array(z.string()).optional(),
  declared: jsonObject.optional().describe('The managed values. Left out of runs.'),
  differences: z.array(difference).describe('What differed when the operation ended.'),
  changes: z.array(change).describe('What was changed, or in a preview what would be.'),
});
export type ResourceResult = z.infer<typeof resourceResult>;
