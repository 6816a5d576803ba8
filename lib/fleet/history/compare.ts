import { REDACTED } from '@/lib/engine/json/content-summary';
import { sameJson, type Json } from '@/lib/engine/json/values';
import type { Actor } from '@/lib/fleet/access';
import type { Fleet } from '@/lib/fleet/fleet';
import type { Comparison, ComparisonQuery, Moment } from '@/lib/fleet/shapes/history';
import type { ResourceResult } from '@/lib/fleet/shapes/results';
import { resourceKey } from '@/lib/fleet/state/readings';
import { getMoment } from './moments';

type Side = { value: Json; asDeclared: boolean };

/** What the host had: the declared values, except where they were seen to differ. */
function actualValues({ status, declared = {}, differences }: ResourceResult): Map<string, Side> {
  const differing = differences.map(({ property, actual }): [string, Side] => [
    property,
    { value: actual, asDeclared: false },
  ]);
  const wasRead = status !== 'failed' && status !== 'skipped';
  // Where existence is wrong, nothing else was compared.
  if (!wasRead || differences.some(({ property }) => property === '_exist'))
    return new Map(differing);
  const values = declared._exist === false ? { _exist: false } : { _exist: true, ...declared };
  const matching = Object.entries(values).map(([property, value]): [string, Side] => [
    property,
    { value, asDeclared: true },
  ]);
  return new Map([...matching, ...differing]);
}

function resourcesIn({ configurations }: Moment): Map<string, ResourceResult> {
  const resources = configurations.flatMap((configuration) => configuration.resources);
  return new Map(resources.map((each) => [`${each.configuration} ${resourceKey(each)}`, each]));
}

/** Two hosts, or one host at two moments, by the values that they had. */
export async function compareMoments(
  fleet: Fleet,
  actor: Actor,
  { host, at, otherHost = host, otherAt }: ComparisonQuery,
): Promise<Comparison> {
  const lefts = resourcesIn(await getMoment(fleet, actor, { host, at }));
  const rights = resourcesIn(await getMoment(fleet, actor, { host: otherHost, at: otherAt }));
  const valuesIn = (resource?: ResourceResult) => (resource ? actualValues(resource) : undefined);

  const comparison: Comparison = { same: 0, hidden: 0, differences: [] };
  for (const [key, { configuration, name, type, identity, parents }] of new Map([
    ...lefts,
    ...rights,
  ])) {
    const [one, other] = [valuesIn(lefts.get(key)), valuesIn(rights.get(key))];
    for (const property of new Set([...(one?.keys() ?? []), ...(other?.keys() ?? [])])) {
      const [left, right] = [one?.get(property) ?? null, other?.get(property) ?? null];
      const isEqual = left !== null && right !== null && sameJson(left.value, right.value);
      const isSecret = isEqual && left.value === REDACTED;
      if (isSecret && left.asDeclared === right.asDeclared) comparison.hidden++;
      else if (isEqual && !isSecret) comparison.same++;
      else {
        const place = { configuration, resource: name, type, identity, parents };
        comparison.differences.push({ ...place, property, left, right });
      }
    }
  }
  return comparison;
}
