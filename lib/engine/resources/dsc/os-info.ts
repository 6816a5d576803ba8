import { osInfo } from '@/lib/engine/host/operating-system';
import type { Operations } from '@/lib/engine/run/state-resource';
import { toJson } from '@/lib/engine/values/convert';
import type { ValueObject } from '@/lib/engine/values/value';

/** Below zero when `left` is older. A missing part counts as 0, so 12 is 12.0. */
function compareVersions(left: string, right: string): number {
  const [first = [], second = []] = [left, right].map((text) => text.match(/\d+/g)?.map(Number));
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const order = (first[index] ?? 0) - (second[index] ?? 0);
    if (order !== 0) return order;
  }
  return 0;
}

export function versionMatches(actual: string, wanted: string): boolean {
  const [, operator = '=', version] = /^\s*([<>]=?|=)?\s*(\d.*)$/.exec(wanted) ?? [];
  if (version === undefined || !/^\d/.test(actual)) return actual === wanted;
  const order = compareVersions(actual, version);
  if (order === 0) return operator.includes('=');
  return operator.startsWith(order < 0 ? '<' : '>');
}

export function osInfoOperations(properties: ValueObject): Operations {
  return {
    get: async ({ root }) => osInfo(root),
    async test({ root }) {
      const actual = osInfo(root);
      const names = Object.entries(toJson(properties))
        .filter(([name, wanted]) => {
          if (name === 'version') return !versionMatches(String(actual.version), String(wanted));
          return name !== '$id' && String(actual[name]) !== String(wanted);
        })
        .map(([name]) => name);
      return { state: { ...actual, _inDesiredState: names.length === 0 }, names };
    },
  };
}
