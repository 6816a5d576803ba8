import { readlinkSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fileDefinition } from '@/lib/engine/resources/file/definition';
import { scratchHost } from '@/lib/engine/resources/testing/scratch-host';
import { provider } from './provider';

const oneFile = (properties) => async () => [{ definition: fileDefinition, properties }];

function hostWithSource() {
  const host = scratchHost(provider, { sandbox: true });
  host.write('source/index.html', 'home\n');
  host.write('source/bin/run', 'run\n', 0o755);
  symlinkSync('index.html', host.path('source/default'));
  return { host, folder: { path: '/site', source: '/source' } };
}

it('copies a tree, and reports and mends each file alone', async () => {
  const { host, folder } = hostWithSource();
  expect(await host.apply(folder)).toEqual({});
  expect([host.mode('site/bin/run'), readlinkSync(host.path('site/default'))]).toEqual([
    '755',
    'index.html',
  ]);
  host.write('site/index.html', 'hack\n');
  host.write('site/bin/run', 'other\n');
  host.write('site/extra', '');
  expect(await host.apply(folder, ['files.bin/run'])).toEqual({
    'files.index.html': { expected: 'home\n', actual: 'hack\n' },
  });
});

it('purges all but what is excluded or managed elsewhere', async () => {
  const { host, folder } = hostWithSource();
  await host.apply(folder);
  for (const name of ['old/a', 'logs/a.log', 'conf/own', 'conf/stray'])
    host.write(`site/${name}`, 'secret');
  symlinkSync('../source', host.path('site/out'));
  host.context.everyInstance = oneFile({ path: '/site/conf/own', content: '' });
  const purged = { ...folder, _purge: true, exclude: ['*.log'] };
  expect(await host.drift(purged)).toEqual({
    'files.conf/stray': { expected: null, actual: '(file)' },
    'files.old/a': { expected: null, actual: '(file)' },
    'files.old': { expected: null, actual: '(folder)' },
    'files.out': { expected: null, actual: '(link to ../source)' },
  });
  expect(await host.apply(purged)).toEqual({});
  expect([host.list('site/logs'), host.list('site/conf')]).toEqual([['a.log'], ['own']]);
  expect(host.read('source/index.html')).toBe('home\n');
});

it('applies a mode to the whole tree, but not through links', async () => {
  const host = scratchHost(provider, { sandbox: true });
  host.write('site/a/f', '');
  host.write('site/own', '', 0o600);
  host.write('outside', '');
  symlinkSync('../outside', host.path('site/link'));
  host.context.everyInstance = oneFile({ path: '/site/own', mode: '0600' });
  const folder = { path: '/site', mode: '0640', recurse: true };
  expect(Object.keys(await host.drift(folder)).sort()).toEqual(['mode', 'mode.a', 'mode.a/f']);
  expect(await host.apply(folder)).toEqual({});
  expect(['site/a', 'site/a/f', 'site/own', 'outside'].map(host.mode)).toEqual([
    '750',
    '640',
    '600',
    '644',
  ]);
});

it('does not copy through a link in the destination', async () => {
  const { host, folder } = hostWithSource();
  host.write('site/index.html', 'home\n');
  host.write('outside/f', '');
  symlinkSync('../outside', host.path('site/bin'));
  await expect(host.apply(folder)).rejects.toThrow('/site/bin is a link');
  expect(await host.apply({ ...folder, _purge: true })).toEqual({});
  expect(host.list('outside')).toEqual(['f']);
});

it('counts the differences that are too many to list, and mends them too', async () => {
  const host = scratchHost(provider, { sandbox: true });
  for (let index = 0; index < 205; index++) host.write(`spool/${index}`, '');
  const folder = { path: '/spool', _purge: true };
  expect((await host.drift(folder))['files./more'].actual).toBe('(5 more differ)');
  await host.apply(folder);
  expect(host.list('spool')).toEqual([]);
});

it('refuses to empty a system folder, or its own source', async () => {
  const { host } = hostWithSource();
  host.write('etc/f', '');
  await expect(host.apply({ path: '/etc/', _purge: true })).rejects.toThrow('system folder');
  await expect(host.apply({ path: '/', _exist: false, recurse: true })).rejects.toThrow(
    'system folder',
  );
  await expect(host.apply({ path: '/source', source: '/source/bin' })).rejects.toThrow(
    'one another',
  );
});
