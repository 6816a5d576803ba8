import type { Context } from '@/lib/importers/classic/powershell/runtime/context';
import {
  collapse,
  settled,
  toBoolean,
  toInteger,
  toPlainText,
  unsupported,
} from '@/lib/importers/classic/powershell/runtime/convert';
import { runForItem, runInPlace } from '@/lib/importers/classic/powershell/runtime/invoke';
import { ScriptBlock } from '@/lib/importers/classic/powershell/runtime/objects';
import { Table } from '@/lib/importers/classic/values/table';
import { listOf, type Value } from '@/lib/importers/classic/values/value';
import type { Cmdlet } from './cmdlet';
import { order } from './comparison';
import { getMember } from './members';
import { applyBinary } from './operators';

const OPERATORS = 'eq ne gt ge lt le like notlike match notmatch contains notcontains in notin'
  .split(' ')
  .flatMap((operator) => [operator, `c${operator}`, `i${operator}`]);

/** A property of an item, named or calculated. */
function project(item: Value, property: Value, context: Context): Value {
  if (property instanceof ScriptBlock) return collapse(runForItem(property, item, context));
  return getMember(item, toPlainText(property, context.session), context.session);
}

function distinct(items: Value[], keyOf: (item: Value) => Value = (item) => item): Value[] {
  const seen = new Set<Value>();
  return items.filter((item) => {
    const key = settled(keyOf(item));
    if (typeof key === 'object' && key !== null) unsupported('-Unique on objects');
    return !seen.has(key) && seen.add(key);
  });
}

const whereObject: Cmdlet = {
  names: ['Where-Object', 'where', '?'],
  signature: `FilterScript|Property Value ${OPERATORS.map((name) => `${name}?`).join(' ')}`,
  run({ get, bound, input = [], context }) {
    const operator = OPERATORS.find((name) => bound.has(name));
    return input.filter((item) => {
      const value = project(item, get('FilterScript'), context);
      return toBoolean(
        operator ? applyBinary(`-${operator}`, value, get('Value'), context) : value,
      );
    });
  },
};

const forEachObject: Cmdlet = {
  names: ['ForEach-Object', 'foreach', '%'],
  signature: 'Process|MemberName Begin End',
  run({ get, input = [null], context, output }) {
    const action = get('Process');
    if (!(action instanceof ScriptBlock)) {
      return input.flatMap((item) => listOf(project(item, action, context)));
    }
    const [begin, end] = [get('Begin'), get('End')];
    if (begin instanceof ScriptBlock) runInPlace(begin, null, context, output);
    for (const item of input) runInPlace(action, item, context, output);
    if (end instanceof ScriptBlock) runInPlace(end, null, context, output);
    return [];
  },
};

function selectProperties(item: Value, properties: Value[], context: Context): Table {
  const entries = properties.map((property): [string, Value] => {
    const part = (...keys: string[]) =>
      property instanceof Table
        ? (keys.map((key) => property.get(key)).find(Boolean) ?? null)
        : property;
    const name = toPlainText(part('Name', 'N', 'Label', 'L'), context.session);
    if (name.includes('*')) unsupported('Select-Object with a wildcard');
    return [name, project(item, part('Expression', 'E'), context)];
  });
  return new Table(entries, 'object');
}

const selectObject: Cmdlet = {
  names: ['Select-Object', 'select'],
  signature: 'Property ExpandProperty First Last Skip Unique?',
  run({ get, bound, input = [], context }) {
    let items: Value[] = input.filter((item) => item !== null).slice(toInteger(get('Skip')));
    if (bound.has('First')) items = items.slice(0, toInteger(get('First')));
    if (bound.has('Last')) items = items.slice(Math.max(0, items.length - toInteger(get('Last'))));
    if (bound.has('ExpandProperty')) {
      items = items.flatMap((item) => listOf(project(item, get('ExpandProperty'), context)));
    } else if (bound.has('Property')) {
      items = items.map((item) => selectProperties(item, listOf(get('Property')), context));
    }
    return get('Unique') ? distinct(items) : items;
  },
};

const sortObject: Cmdlet = {
  names: ['Sort-Object', 'sort'],
  signature: 'Property Descending? Unique?',
  run({ get, input = [], context }) {
    const { session } = context;
    const properties = listOf(get('Property'));
    const keysOf = (item: Value) =>
      properties.length > 0
        ? properties.map((property) => project(item, property, context))
        : [item];
    const keyed = input
      .filter((item) => item !== null)
      .map((item) => ({ item, keys: keysOf(item) }));
    keyed.sort((left, right) => {
      const differences = left.keys.map((key, at) =>
        order(key, right.keys[at] ?? null, false, session),
      );
      return (differences.find(Boolean) ?? 0) * (get('Descending') ? -1 : 1);
    });
    const sorted = keyed.map(({ item }) => item);
    if (!get('Unique')) return sorted;
    return distinct(sorted, (item) => toPlainText(keysOf(item), session).toLowerCase());
  },
};

const groupObject: Cmdlet = {
  names: ['Group-Object', 'group'],
  signature: 'Property',
  run({ get, bound, input = [], context }) {
    const groups = new Table();
    for (const item of input) {
      const key = bound.has('Property') ? project(item, get('Property'), context) : item;
      const name = toPlainText(key, context.session);
      const members = listOf(groups.get(name));
      members.push(item);
      groups.set(name, members);
    }
    return groups.entries().map(([Name, Group]) => {
      return new Table(Object.entries({ Name, Group, Count: listOf(Group).length }), 'object');
    });
  },
};

export const LIST_CMDLETS: Cmdlet[] = [
  whereObject,
  forEachObject,
  selectObject,
  sortObject,
  groupObject,
  {
    names: ['Measure-Object', 'measure'],
    signature: '',
    run: ({ input = [] }) => [
      new Table([['Count', input.filter((item) => item !== null).length]], 'object'),
    ],
  },
  {
    names: ['Write-Output', 'echo', 'write'],
    signature: 'InputObject',
    run: ({ get, rest, input }) => input ?? [...listOf(get('InputObject')), ...rest],
  },
];
