import { CannotEvaluate } from '@/lib/importers/classic/errors';
import { resolveModule } from '@/lib/importers/classic/mapping/modules';
import type { Context, Enclosure } from '@/lib/importers/classic/powershell/runtime/context';
import { itemsOf, toText } from '@/lib/importers/classic/powershell/runtime/convert';
import { copyOver } from '@/lib/importers/classic/powershell/runtime/undecided';
import type { Location } from '@/lib/importers/classic/result';
import { concat, Deferred, labelOf, type Text } from '@/lib/importers/classic/values/deferred';
import type { Table } from '@/lib/importers/classic/values/table';
import type { Value } from '@/lib/importers/classic/values/value';
import { currentNode } from './node';

const RUN_AS = 'PsDscRunAsCredential';
const OUTERMOST: Enclosure = {
  idSuffix: '',
  nameSuffix: '',
  ids: [],
  dependsOn: [],
  runAs: undefined,
};

/** The composites that ship with DSC: the resource that each repeats, and the key that it lists. */
const SETS = new Map([
  ['groupset', ['Group', 'GroupName']],
  ['processset', ['WindowsProcess', 'Path']],
  ['serviceset', ['Service', 'Name']],
  ['windowsfeatureset', ['WindowsFeature', 'Name']],
  ['windowsoptionalfeatureset', ['WindowsOptionalFeature', 'Name']],
]);

/** Takes `DependsOn` and the run-as credential out of the properties of a new instance. */
export function enclose(type: string, name: Text, properties: Table, context: Context): Enclosure {
  const outer = context.enclosure ?? OUTERMOST;
  const id = `[${type}]${labelOf(name)}${outer.idSuffix}`;
  const references = itemsOf(properties.take('DependsOn') ?? null).flat();
  const labels = references.map((reference) => labelOf(toText(reference, context.session)).trim());
  return {
    idSuffix: `::${id}`,
    nameSuffix: concat(['::', name, outer.nameSuffix]),
    ids: [id, ...outer.ids],
    dependsOn: [
      ...labels.filter(Boolean).map((label) => label + outer.idSuffix),
      ...outer.dependsOn,
    ],
    runAs: properties.take(RUN_AS) ?? outer.runAs,
  };
}

interface Declaration {
  at: Location;
  /** As written, perhaps as `Module\Resource`. */
  type: string;
  name: Text;
  properties: Table;
}

function addInstance({ at, type, name, properties }: Declaration, context: Context): void {
  const { session, condition, copy } = context;
  const resource = type.replace(/^.*\\/, '');
  const { ids, dependsOn, runAs } = enclose(resource, name, properties, context);
  if (runAs !== undefined) properties.set(RUN_AS, runAs);
  const { instances } = currentNode(context);
  session.budget.checkInstances(instances.length + 1);
  session.budget.spend(ids.length + dependsOn.length + context.imports.length);
  instances.push({
    at,
    resource,
    ...resolveModule(type, context.imports),
    name: concat([name, context.enclosure?.nameSuffix ?? '']),
    properties,
    ids,
    dependsOn,
    condition,
    copy,
  });
}

function addSet(set: Declaration, resource: string, key: string, context: Context): void {
  const { at, type, name, properties: shared } = set;
  const enclosure = enclose(type, name, shared, context);
  const keys = shared.take(key) ?? null;
  if (keys === null) throw new CannotEvaluate(`${type} needs ${key}.`);
  if (key === 'Path' && !shared.has('Arguments')) shared.set('Arguments', '');
  const add = (index: Text, value: Value, inner: Context) => {
    const properties = shared.copy();
    properties.set(key, value);
    const member = { at, type: resource, name: concat(['Resource', index]), properties };
    addInstance(member, { ...inner, enclosure });
  };
  if (keys instanceof Deferred && keys.type === 'array') {
    const { inner, item } = copyOver(keys, context);
    return add(new Deferred('int', 'copyIndex', []), item, inner);
  }
  itemsOf(keys).forEach((value, index) => add(String(index), value, context));
}

export function declare(declaration: Declaration, context: Context): void {
  const [, prefix = '', bare = ''] = /^(x?)(.*)$/.exec(declaration.type.toLowerCase()) ?? [];
  const [resource, key] = SETS.get(bare) ?? [];
  if (resource && key) addSet(declaration, prefix + resource, key, context);
  else addInstance(declaration, context);
}
