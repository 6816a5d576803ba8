import { expect, it } from 'vitest';
import { chooseVersion, matchesVersion } from './versions';

it.each([
  ['1:1.22.1-9', '1:1.22.1-9', true],
  ['1.22.1-9', '1:1.22.1-9', true],
  ['1.22.1', '1:1.22.1-9', true],
  ['1.22.*', '1:1.22.1-9', true],
  ['0:1.0-1', '1.0-1', true],
  ['1.2.3', '1.2.3-r0', true],
  ['2:1.22.1', '1:1.22.1-9', false],
  ['1.22', '1.22.1-9', false],
  ['1.2.*', '1.22.1-9', false],
  ['1.1', '1.10', false],
  ['1.22.1-9', '1.22.1-9+deb12u1', false],
])('%s against %s is %s', (wanted, version, expected) => {
  expect(matchesVersion(wanted, version)).toBe(expected);
});

it('chooses the newest match, or lists what there is', () => {
  const available = ['2.0-1', '1.5-2', '1.5-1'];
  expect(chooseVersion('tool', '1.*', available)).toBe('1.5-2');
  expect(() => chooseVersion('tool', '3', available)).toThrow('They have 2.0-1, 1.5-2, 1.5-1.');
  expect(() => chooseVersion('tool', '3', [])).toThrow('No repository has a package "tool"');
});
