import { symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchHost } from '@/lib/engine/resources/testing/scratch-host';
import { provider } from './provider';

it('creates a folder and mends its mode', async () => {
  const host = scratchHost(provider);
  const path = host.path('a/b/');
  expect(await host.apply({ path, mode: '0700' })).toEqual({});
  expect(await host.drift({ path, mode: 750 })).toEqual({
    mode: { expected: '0750', actual: '0700' },
  });
  await host.apply({ path, mode: 750 });
  expect([host.mode('a'), host.mode('a/b')]).toEqual(['755', '750']);
});

it('removes a full folder only with recurse, and follows no link out of it', async () => {
  const host = scratchHost(provider);
  host.write('old/sub/f', '');
  host.write('kept/f', '');
  symlinkSync('../kept', host.path('old/link'));
  const folder = { path: host.path('old'), _exist: false };
  await expect(host.apply(folder)).rejects.toThrow('is not empty');
  await host.apply({ ...folder, recurse: true });
  expect(host.list()).toEqual(['kept', 'kept/f']);
});

it('leaves a file of that name alone', async () => {
  const host = scratchHost(provider);
  await expect(host.apply({ path: host.write('f', '') })).rejects.toThrow('a file, not a folder');
});
