export type FleetErrorCode = 'invalid' | 'forbidden' | 'not-found' | 'conflict' | 'unreachable';

/** A refusal that a person can act on. Its message and data are safe to show to the caller. */
export class FleetError extends Error {
  override readonly name = 'FleetError';

  constructor(
    readonly code: FleetErrorCode,
    message: string,
    readonly data?: object,
  ) {
    super(message);
  }
}

export function notFound(what: string, name: string | number): FleetError {
  return new FleetError('not-found', `There is no ${what} "${name}".`);
}

/** "a, b, c and 4 more", for messages that name things. */
export function nameSome(names: string[], shown = 5): string {
  const more = names.length - shown;
  return names.slice(0, shown).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** The same, for names that come from the database in no order. */
export const nameSomeSorted = (names: string[], shown?: number) =>
  nameSome(names.toSorted(), shown);
