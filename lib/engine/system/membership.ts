/** A list of names that must be present, and perhaps be the only ones. */
export interface Membership {
  wanted: string[];
  unwanted?: string[];
  exclusive: boolean;
}

export const sortedNames = (names: string[]) => [...new Set(names)].sort();

/** The part of `present` that the declaration speaks of, for comparing with `wanted`. */
export function managedNames(present: string[], membership: Membership): string[] {
  const { wanted, unwanted = [], exclusive } = membership;
  return sortedNames(
    present.filter((name) => exclusive || wanted.includes(name) || unwanted.includes(name)),
  );
}

export function membershipChanges(wanted: string[], managed: string[]) {
  return {
    add: wanted.filter((name) => !managed.includes(name)),
    remove: managed.filter((name) => !wanted.includes(name)),
  };
}
