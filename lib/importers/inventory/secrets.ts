import type { Json, JsonObject } from '@/lib/engine/json/values';
import { quoted, type Problems } from './problems';
import type { Place } from './types';

const SECRET_NAME = /passw(or)?d|passphrase|secret|(^|_)(pass|token|api_?key)$/i;

export function warnOfCredential(name: string, place: Place, problems: Problems): void {
  problems.warn(
    place,
    `${quoted(name)} was left out. Choose the hosts' credential when importing.`,
  );
}

/** Leaves out what is encrypted, and points out what should have been. */
export function screenVariables(
  variables: Iterable<[string, Json]>,
  place: Place,
  problems: Problems,
): JsonObject {
  const kept = [...variables].filter(([name, value]) => {
    const text = JSON.stringify(value);
    if (text.includes('$ANSIBLE_VAULT;')) {
      problems.warn(place, `${quoted(name)} is encrypted, and was left out. Store it as a secret.`);
      return false;
    }
    if (text.includes('{{')) {
      problems.warn(place, `${quoted(name)} holds a template, which is imported as plain text.`);
    } else if (typeof value === 'string' && SECRET_NAME.test(name)) {
      problems.warn(place, `${quoted(name)} looks like a secret, and variables are not encrypted.`);
    }
    return true;
  });
  return Object.fromEntries(kept);
}
