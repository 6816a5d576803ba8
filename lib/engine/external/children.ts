import type { ValueDifference } from '@/lib/engine/run/types';
import { differingProperties } from '@/lib/engine/run/synthetic-test';
import {
  entriesOf,
  isObject,
  memberOf,
  objectFrom,
  type Value,
  type ValueObject,
  valueAt,
} from '@/lib/engine/values/value';
import type { ResourceManifest } from './manifest';

/** The instances listed under `resources` in the properties of a group or an adapter. */
export function childrenIn(properties: Value | undefined): ValueObject[] {
  return [memberOf(properties, 'resources') ?? []].flat().filter(isObject);
}

/** The drafts have no `kind`. A group there has a validate command, which others' would ignore. */
export function isDraftGroup(
  { manifestVersion, validate }: ResourceManifest,
  properties: Value | undefined,
): boolean {
  return (
    manifestVersion !== undefined && validate !== undefined && childrenIn(properties).length > 0
  );
}

/** What a group or an adapter printed about its children, in any of the shapes in use. */
export function answersIn(state: Value): Value[] {
  const listed = [
    state,
    memberOf(state, 'result'),
    memberOf(state, 'resources'),
    memberOf(state, 'results'),
  ];
  return listed.find((each) => Array.isArray(each)) ?? [state];
}

/** One child's state, from `{ name, type, properties }`, a dsc result, or the bare state. */
export function stateIn(answer: Value): Value {
  const result = memberOf(answer, 'result');
  const isEntry = memberOf(answer, 'type') !== undefined;
  const inner =
    memberOf(answer, 'properties') ??
    memberOf(result, 'actualState') ??
    memberOf(result, 'afterState');
  return (isEntry ? inner : undefined) ?? answer;
}

const keyFor = (child: ValueObject, property: string) => `${String(child.name)}.${property}`;

/** Every child's properties, each under `child.property`. */
export function flattenChildren(children: ValueObject[]): ValueObject {
  return objectFrom(
    children.flatMap((child) => {
      const properties = isObject(child.properties) ? entriesOf(child.properties) : [];
      return properties.map(([property, value]) => [keyFor(child, property), value] as const);
    }),
  );
}

/** How each child differs, under the keys of `flattenChildren`. A child's own verdict wins. */
export function childDifferences(children: ValueObject[], state: Value): ValueDifference[] {
  const answers = answersIn(state);
  return children.flatMap((child, index) => {
    const answer =
      answers.find((each) => memberOf(each, 'name') === child.name && memberOf(each, 'type')) ??
      answers[index] ??
      {};
    const actual = stateIn(answer);
    const desired = valueAt(answer, ['result', 'desiredState']) ?? child.properties ?? {};
    const verdict =
      valueAt(answer, ['result', 'inDesiredState']) ?? memberOf(actual, '_inDesiredState');
    if (verdict === true) return [];
    const names = differingProperties(desired, actual);
    if (verdict === false && names.length === 0) {
      return [{ property: keyFor(child, '_inDesiredState'), expected: true, actual: false }];
    }
    return names.map((name) => {
      const fallback = name === '_exist' ? true : null;
      return {
        property: keyFor(child, name),
        expected: memberOf(desired, name) ?? fallback,
        actual: memberOf(actual, name) ?? fallback,
      };
    });
  });
}
