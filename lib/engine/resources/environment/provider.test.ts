import { expect, it } from 'vitest';
import { scratchHost } from '@/lib/engine/resources/testing/scratch-host';
import { provider } from './provider';

it.each([
  ['A=1\n', { name: 'B', value: 'x y' }, 'A=1\nB="x y"\n'],
  ['A=1\nB=2\n', { name: 'A', _exist: false }, 'B=2\n'],
  ['PATH="/a/:/b"\n', { name: 'PATH', value: '/a:/c', path: true }, 'PATH="/a/:/b:/c"\n'],
  ['PATH=/a:/b\n', { name: 'PATH', value: '/a', path: true, _exist: false }, 'PATH=/b\n'],
  [
    '',
    { name: 'PATH', value: '/a', path: true },
    expect.stringContaining(':/usr/bin:/sbin:/bin:/a'),
  ],
])('edits %j for %j', async (before, properties, after) => {
  const host = scratchHost(provider, { sandbox: true });
  host.write('etc/environment', before);
  expect(await host.apply(properties)).toEqual({});
  expect(host.read('etc/environment')).toEqual(after);
});

it('refuses a value that a login would not get back', async () => {
  const host = scratchHost(provider, { sandbox: true });
  await expect(host.drift({ name: 'A', value: 'a#b' })).rejects.toThrow('cannot hold');
});
