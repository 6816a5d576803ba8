import { CannotEvaluate } from '@/lib/importers/classic/errors';
import { LOCALHOST } from '@/lib/importers/classic/model';
import { itemsOf, toText } from '@/lib/importers/classic/powershell/runtime/convert';
import type { Location } from '@/lib/importers/classic/result';
import type { Session } from '@/lib/importers/classic/session';
import { labelOf, type Text } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { known } from '@/lib/importers/classic/values/value';

/** A node that is named only when the script runs is whichever host the document is given to. */
export function nodeNameOf(name: Text): string {
  return typeof name === 'string' ? name : LOCALHOST;
}

/** The entries of `AllNodes`, each with the defaults of `*`, which is itself left out. */
export function mergeNodes(data: Table, session: Session): Map<string, Table> {
  if (!data.has('AllNodes')) throw new CannotEvaluate('The configuration data has no AllNodes.');
  const entries = new Map<string, Table>();
  for (const entry of itemsOf(data.get('AllNodes') ?? null).flat()) {
    const name =
      entry instanceof Table ? toText(known(entry.get('NodeName') ?? null), session) : '';
    if (!(entry instanceof Table) || name === '') {
      throw new CannotEvaluate('Every entry of AllNodes must be a hashtable with a NodeName.');
    }
    const key = labelOf(name).toLowerCase();
    if (entries.has(key))
      throw new CannotEvaluate(`AllNodes has ${labelOf(name)} twice. Remove one.`);
    entries.set(key, entry.copy());
  }
  const defaults = entries.get('*')?.entries() ?? [];
  entries.delete('*');
  session.budget.spend(entries.size * defaults.length);
  for (const entry of entries.values()) {
    for (const [key, value] of defaults) if (!entry.has(key)) entry.set(key, value);
  }
  return entries;
}

export function addHosts(data: Table, entries: Map<string, Table>, at: Location, session: Session) {
  const nonNodeData = data.copy();
  nonNodeData.take('AllNodes');
  for (const entry of entries.values()) {
    const name = nodeNameOf(toText(entry.get('NodeName') ?? null, session));
    session.hosts.push({ at, name, data: entry.copy(), nonNodeData });
  }
}
