import { readlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchHost } from '@/lib/engine/resources/testing/scratch-host';
import { provider } from './provider';

it('creates, repoints and removes a link', async () => {
  const host = scratchHost(provider);
  const path = host.path('app/current');
  expect(await host.apply({ path, target: 'v1/' })).toEqual({});
  expect(await host.drift({ path, target: 'v2' })).toEqual({
    target: { expected: 'v2', actual: 'v1' },
  });
  await host.apply({ path, target: 'v2' });
  expect(readlinkSync(path)).toBe('v2');
  await host.apply({ path, _exist: false });
  expect(host.list()).toEqual(['app']);
});

it('replaces a file only when forced', async () => {
  const host = scratchHost(provider);
  const path = host.write('f', 'data');
  await host.apply({ path, _exist: false });
  await expect(host.apply({ path, target: 'x' })).rejects.toThrow('force: true');
  expect(host.read('f')).toBe('data');
  expect(await host.apply({ path, target: 'x', force: true })).toEqual({});
});

it('keeps targets inside a sandbox', async () => {
  const host = scratchHost(provider, { sandbox: true });
  expect(await host.apply({ path: '/a/l', target: '/etc/x' })).toEqual({});
  expect(readlinkSync(host.path('a/l'))).toBe(host.path('etc/x'));
  expect(await host.apply({ path: '/a/l', target: '../b' })).toEqual({});
  for (const target of ['../../x', '/../x', 'l/../x']) {
    await expect(host.apply({ path: '/a/m', target })).rejects.toThrow('out of the sandbox');
  }
});
