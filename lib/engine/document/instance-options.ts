import { evaluateAt } from '@/lib/engine/expressions/evaluate-data';
import { holdsSecure } from '@/lib/engine/values/measure';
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

/** An instance's own timeout wins over its group's, but nothing undoes a group's `sensitive`. */
export function inheritOptions(own: InstanceOptions, outer: InstanceOptions = {}): InstanceOptions {
  const both = [own.sensitive, outer.sensitive].filter((each) => each !== undefined);
  const lists = both.filter((each) => each !== true);
  const sensitive = lists.length < both.length || lists.flat();
  return { ...outer, ...own, ...(both.length > 0 && { sensitive }) };
}

/** A secret that is parsed as a document or as parameters could end up in any child. */
export function optionsForChildren(
  options: InstanceOptions,
  properties: Value | undefined,
): InstanceOptions {
  return holdsSecure(properties) ? { ...options, sensitive: true } : options;
}
