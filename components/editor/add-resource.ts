import { isMap, isScalar, isSeq, parseDocument, stringify } from 'yaml';
import type { ResourceType } from '@/lib/api/types';

/** An instance of the type, as an item of a document's `resources`. */
export function exampleYaml({ type, example }: ResourceType, name = exampleName(type)): string {
  return stringify([{ name, type, properties: example ?? {} }], { lineWidth: 0 });
}

function exampleName(type: string): string {
  const last = type.slice(type.lastIndexOf('/') + 1);
  return last.replace(/(?<=[a-z])(?=[A-Z])/g, '-').toLowerCase();
}

const indent = (text: string, width: number) => text.replace(/^(?=.)/gm, ' '.repeat(width));

/** Adds an example after the last resource, leaving every other character as it is. */
export function addResource(text: string, type: ResourceType): { text: string; line: number } {
  const { contents, errors } = parseDocument(text);
  const pair = isMap(contents)
    ? contents.items.find(({ key }) => isScalar(key) && key.value === 'resources')
    : undefined;
  const list = pair?.value;
  if (
    errors.length > 0 ||
    !isMap(contents) ||
    contents.flow ||
    !isSeq(list) ||
    (list.flow && list.items.length > 0)
  ) {
    throw new Error(
      'An example can be added only to a valid YAML document with a list of resources.',
    );
  }

  const taken = list.items.map(
    (item: unknown) => isMap<unknown, unknown>(item) && item.get('name'),
  );
  let name = exampleName(type.type);
  for (let number = 2; taken.includes(name); number++) name = `${exampleName(type.type)}-${number}`;

  const [start, end] = list.range;
  const before = list.flow ? text.slice(0, start).trimEnd() : text.slice(0, end).replace(/\n$/, '');
  const width = list.flow ? 2 : start - text.lastIndexOf('\n', start) - 1;
  const after = list.flow ? text.slice(end).replace(/^ *\n/, '') : text.slice(end);
  return {
    text: `${before}\n${indent(exampleYaml(type, name), width)}${after}`,
    line: before.split('\n').length + 1,
  };
}
