import { readLimits } from '@/lib/engine/protocol/limits';
import type { ReadContext } from '@/lib/engine/resources/builtin';

/** A context that shares nothing between reads, and keeps its notes. */
export function plainContext(overrides: Partial<ReadContext> = {}) {
  const notes: string[] = [];
  const context = {
    signal: new AbortController().signal,
    limits: readLimits({}),
    root: undefined,
    stateDirectory: '/nonexistent',
    shared: (_key, read) => read(),
    note: (text) => void notes.push(text),
    ...overrides,
  } as ReadContext;
  return Object.assign(context, { notes });
}
