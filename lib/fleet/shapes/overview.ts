import { z } from 'zod';
import { statusCounts } from './common';

export const overview = z.object({
  hosts: statusCounts,
  configurations: z.int(),
  drift: z.object({ drifted: z.int(), pending: z.int() }).describe('Differing properties.'),
});
export type Overview = z.infer<typeof overview>;

export const topic = z.enum(['hosts', 'configurations', 'runs', 'drift', 'history', 'settings']);
export type Topic = z.infer<typeof topic>;

/** Says what to read again. The first one names every topic, so a reconnect misses nothing. */
export const update = z.object({ topics: z.array(topic) });
export type Update = z.infer<typeof update>;
