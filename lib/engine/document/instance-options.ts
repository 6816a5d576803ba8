import { evaluateAt } from '@/lib/engine/expressions/evaluate-data';
import { numberOf, type Value, valueAt } from '@/lib/engine/values/value';
import { FindingsError } from './findings';
import type { PlannedInstance } from './plan';

/** What an instance sets under `metadata.Mooring`. */
export interface InstanceOptions {
  /** True for every property. */
  sensitive?: true | string[];
  timeoutSeconds?: number;
}

const SECONDS_IN: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600 };

function secondsIn(timeout: Value): number {
  if (typeof timeout !== 'string') return Number(numberOf(timeout));
  const [, amount, unit = ''] = /^(\d+) ?([smh]?)$/.exec(timeout) ?? [];
  return Number(amount) * (SECONDS_IN[unit] ?? 1);
}

export function instanceOptions({ definition, scope, path }: PlannedInstance): InstanceOptions {
  const written = definition.metadata?.Mooring;
  if (written === undefined) return {};
  const options: InstanceOptions = {};

  const sensitive = valueAt(written, ['sensitive']);
  if (sensitive) options.sensitive = Array.isArray(sensitive) ? sensitive.map(String) : true;

  const timeout = valueAt(written, ['timeout']);
  if (timeout !== undefined) {
    const place = [...path, 'metadata', 'Mooring', 'timeout'];
    options.timeoutSeconds = secondsIn(evaluateAt(timeout, scope, place));
    if (!(options.timeoutSeconds > 0)) {
      throw FindingsError.at(place, 'The timeout must be seconds, or text such as "90s" or "30m".');
    }
  }
  return options;
}
