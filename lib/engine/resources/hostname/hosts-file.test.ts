import { expect, it } from 'vitest';
import { renameInHosts } from './hosts-file';

it.each([
  ['127.0.1.1\told\n', 'new', '127.0.1.1\tnew\n'],
  ['127.0.1.1 OLD.lan old alias # mine\r\n', 'new', '127.0.1.1 new.lan new alias # mine\r\n'],
  ['127.0.1.1 old.lan old\n', 'new.example', '127.0.1.1 new.example new\n'],
  ['127.0.1.1 old\n', 'new.example', '127.0.1.1 new.example new\n'],
  ['127.0.1.1 older\n10.0.0.1 old\n', 'new', '127.0.1.1 older\n10.0.0.1 old\n'],
])('renames old in %j to %s', (text, name, expected) => {
  expect(renameInHosts(text, 'old', name)).toBe(expected);
});
