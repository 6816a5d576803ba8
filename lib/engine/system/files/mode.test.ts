import { expect, it } from 'vitest';
import { formatMode, parseMode } from './mode';

it.each([
  [644, 0o777, false, '0644'],
  ['0o750', 0, false, '0750'],
  ['02775', 0, true, '2775'],
  ['u=rw,go=r', 0o777, false, '0644'],
  ['go-rwx', 0o755, false, '0700'],
  ['u=rwX,g=rX,o=', 0o666, false, '0640'],
  ['u=rwX,g=rX,o=', 0o2666, true, '2750'],
  ['a+X', 0o744, false, '0755'],
  ['g=u,+t', 0o700, true, '1770'],
  ['u+s-w', 0o755, false, '4555'],
])('applies %s', (mode, current, isFolder, expected) => {
  expect(formatMode(parseMode(mode).applyTo(current, isFolder))).toBe(expected);
});

it.each(['', '64', '0888', 'rw-r--r--', '17777', 'u=q'])('refuses "%s"', (mode) => {
  expect(() => parseMode(mode)).toThrow('is not a mode');
});
