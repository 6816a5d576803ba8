import { expect, it } from 'vitest';
import { parse } from 'yaml';
import type { ResourceType } from '@/lib/api/types';
import { addResource } from './add-resource';

const TYPE = {
  type: 'Mooring/FileLine',
  example: { path: '/etc/hosts' },
} as unknown as ResourceType;
const ADDED = { name: 'file-line', type: TYPE.type, properties: TYPE.example };

it.each([
  ['an indented list', 'resources:\n  - name: a # first\n'],
  ['a flush list with no last newline', 'resources:\n- name: a'],
  [
    'a list with more after it',
    'resources:\n  - name: a\n    text: |\n      x\n\n# why\noutputs: {}\n',
  ],
  ['an empty list', 'resources: []\noutputs: {}\n'],
  ['CRLF', 'resources:\r\n  - name: a\r\n'],
])('adds to %s', (_what, before) => {
  const { text, line } = addResource(before, TYPE);
  const original = parse(before);
  expect(parse(text)).toEqual({ ...original, resources: [...original.resources, ADDED] });
  expect(text.split('\n')[line - 1]).toContain('- name: file-line');
  expect(text.match(/#.*/g)).toEqual(before.match(/#.*/g));
});

it('gives a second instance another name', () => {
  expect(addResource('resources:\n- name: file-line\n', TYPE).text).toContain('name: file-line-2');
});

it.each(['{ "resources": [] }', 'resources: [', 'other: 1'])('leaves %s alone', (text) => {
  expect(() => addResource(text, TYPE)).toThrow('valid YAML document with a list of resources');
});
