import { z } from 'zod';
import { paging, selector, status, statusCounts, timestamp, wholeNumber } from './common';

export const overview = z.object({
  hosts: statusCounts,
  configurations: z.int(),
  drift: z
    .object({ drifted: z.int(), pending: z.int(), waived: z.int() })
    .describe('Differing properties.'),
});
export type Overview = z.infer<typeof overview>;

export const trendQuery = z.object({
  hours: wholeNumber
    .min(1)
    .max(24 * 366)
    .default(24),
});

/** Oldest first. Each point holds until the next; the last is the present. */
export const trend = z.array(z.object({ at: timestamp, hosts: statusCounts }));
export type Trend = z.infer<typeof trend>;

export const matrixQuery = z.object({ target: selector.optional(), ...paging });
export type MatrixQuery = z.infer<typeof matrixQuery>;

/** Hosts, worst first, with a cell for each configuration; null where it is not assigned. */
export const matrix = z.object({
  configurations: z.array(z.string()),
  hosts: z.array(z.object({ name: z.string(), status, cells: z.array(status.nullable()) })),
  total: z.int(),
});
export type Matrix = z.infer<typeof matrix>;

export const topic = z.enum(['hosts', 'configurations', 'runs', 'drift', 'history', 'settings']);
export type Topic = z.infer<typeof topic>;

/** Says what to read again. The first one names every topic, so a reconnect misses nothing. */
export const update = z.object({
  topics: z.array(topic),
  quietMs: z
    .int()
    .optional()
    .describe('On the first event: what was read less than this long ago is still current.'),
});
export type Update = z.infer<typeof update>;
