import { fileURLToPath } from 'node:url';
import { readLimits } from '@/lib/engine/protocol/limits';

export const FAKE_ENGINE = fileURLToPath(new URL('fake-engine.cjs', import.meta.url));

/** A run of `document`, which for the fake engine is JavaScript. */
export function runOf(document: string, limits = {}) {
  return {
    operation: 'check' as const,
    runId: 'run',
    configurations: [{ key: 'main', name: 'main', document, parameters: {} }],
    secrets: {},
    limits: { ...readLimits(), ...limits },
  };
}
