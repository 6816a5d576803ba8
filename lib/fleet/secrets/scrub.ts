import { REDACTED } from '@/lib/engine/json/content-summary';
import { isJsonObject, type Json } from '@/lib/engine/json/values';
import type { InstanceResult } from '@/lib/engine/protocol/messages';
import type { Fleet } from '@/lib/fleet/fleet';

// Anything shorter turns up in ordinary text, where hiding it would only point it out.
const SHORTEST_SECRET = 6;

export type Scrub = (text: string) => string;

/**
 * The engine hides what it knows to be secret. This also catches a stored secret where the engine
 * cannot know of it, such as in a file whose document has stopped using that secret.
 */
export async function loadScrub({ db, vault }: Fleet): Promise<Scrub> {
  const secrets = (await db.secret.findMany({ select: { sealed: true } }))
    .map(({ sealed }) => vault.open(sealed).trim())
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    .sort((left, right) => right.length - left.length);
  return (text) => secrets.reduce((rest, secret) => rest.replaceAll(secret, REDACTED), text);
}

function scrubValue<Value extends Json>(value: Value, scrub: Scrub): Value {
  if (typeof value === 'string') return scrub(value) as Value;
  if (Array.isArray(value)) return value.map((item) => scrubValue(item, scrub)) as Value;
  if (!isJsonObject(value)) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, scrubValue(item, scrub)]);
  return Object.fromEntries(entries);
}

export function scrubResult(result: InstanceResult, scrub: Scrub): InstanceResult {
  return {
    ...result,
    error: result.error && scrub(result.error),
    identity: result.identity && scrub(result.identity),
    notes: result.notes?.map(scrub),
    declared: scrubValue(result.declared, scrub),
    differences: result.differences.map(({ property, expected, actual }) => ({
      property,
      ...scrubValue({ expected, actual }, scrub),
    })),
    changes: result.changes.map(({ property, before, after }) => ({
      property,
      ...scrubValue({ before, after }, scrub),
    })),
  };
}
