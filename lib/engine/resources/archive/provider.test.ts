import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { crc32, deflateRawSync, gzipSync } from 'node:zlib';
import { Header } from 'tar';
import { expect, it } from 'vitest';
import { scratchHost } from '@/lib/engine/resources/testing/scratch-host';
import { findCommand } from '@/lib/engine/system/find-command';
import { sha256 } from '@/lib/engine/system/files/content';
import { provider } from './provider';

function tar(...members) {
  const blocks = members.flatMap(({ text = '', ...fields }) => {
    const header = new Header({ type: 'File', mode: 0o644, size: text.length, ...fields });
    header.encode();
    const body = Buffer.alloc(Math.ceil(text.length / 512) * 512);
    body.write(text);
    return [header.block, body];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

const words = (...values) => Buffer.from(Uint16Array.from(values).buffer);
const longs = (...values) => Buffer.from(Uint32Array.from(values).buffer);

function zip(...members) {
  let [body, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const { path, text = '', mode = 0o644, crc = crc32(text) } of members) {
    const [name, data] = [Buffer.from(path), deflateRawSync(text)];
    const shared = [
      words(20, 0, 8, 0, 33),
      longs(crc, data.length, text.length),
      words(name.length, 0),
    ];
    const place = [words(0, 0, 0), longs(mode << 16, body.length), name];
    directory = Buffer.concat([directory, longs(0x02014b50), words(0x314), ...shared, ...place]);
    body = Buffer.concat([body, longs(0x04034b50), ...shared, name, data]);
  }
  const counts = words(0, 0, members.length, members.length);
  const end = [longs(0x06054b50), counts, longs(directory.length, body.length), words(0)];
  return Buffer.concat([body, directory, ...end]);
}

const link = (path, linkpath, type = 'SymbolicLink') => ({ path, linkpath, type });
const BIG = 'x'.repeat(300_000);
const APP = [
  { path: 'app/bin/run', text: 'run', mode: 0o4755 },
  { path: 'app/é.txt', text: BIG },
  { path: 'app/empty' },
];

function hostWith(bytes) {
  const host = scratchHost(provider);
  return { host, archive: { source: host.write('archive', bytes), destination: host.path('out') } };
}

const compressed = (program) => () => execFileSync(program, ['-c'], { input: tar(...APP) });

it.each([
  ['zip', () => zip(...APP)],
  ['tar', () => tar(...APP)],
  ['gzip', () => gzipSync(tar(...APP))],
  ...['xz', 'bzip2', 'zstd'].filter((it) => findCommand(it)).map((it) => [it, compressed(it)]),
])('unpacks %s and notices a changed file', async (_format, make) => {
  const { host, archive } = hostWith(make());
  expect(await host.drift(archive)).toEqual({ _exist: { expected: true, actual: false } });
  expect(await host.apply(archive)).toEqual({});
  expect([host.read('out/app/é.txt'), host.mode('out/app/bin/run')]).toEqual([BIG, '755']);
  host.write('out/app/bin/run', 'ruN', 0o755);
  fs.chmodSync(host.path('out/app/empty'), 0o666);
  expect(Object.keys(await host.drift(archive))).toEqual(['files.app/bin/run', 'mode.app/empty']);
  expect(await host.apply(archive)).toEqual({});
  expect(host.read('out/app/bin/run')).toBe('run');
});

it('strips folders, makes links, and removes only its own files', async () => {
  const links = [link('app/bin/l', '../empty'), link('app/copy', 'app/bin/run', 'Link')];
  const { host, archive } = hostWith(tar(...APP, ...links));
  host.write('out/mine', '');
  expect(await host.apply({ ...archive, stripComponents: 1 })).toEqual({});
  expect([host.read('out/copy'), fs.readlinkSync(host.path('out/bin/l'))]).toEqual([
    'run',
    '../empty',
  ]);
  expect(await host.apply({ ...archive, stripComponents: 1, _exist: false })).toEqual({});
  expect(host.list('out')).toEqual(['mine']);
});

it('checks without the archive, given its checksum', async () => {
  const { host, archive } = hostWith(tar(...APP));
  const pinned = { ...archive, checksum: sha256(tar(...APP)) };
  await expect(host.apply({ ...archive, checksum: sha256('') })).rejects.toThrow(
    'has the checksum',
  );
  await host.apply(pinned);
  fs.rmSync(archive.source);
  fs.rmSync(host.path('out/app/empty'));
  expect(Object.keys(await host.drift(pinned))).toEqual(['files.app/empty']);
});

it.each([
  ['a path that climbs', tar(...APP, { path: 'a/../../x' }), 'out of the destination'],
  ['an absolute path', tar({ path: '/x' }), 'out of the destination'],
  ['a climbing path in a zip', zip({ path: '..\\x' }), 'out of the destination'],
  ['a link that climbs', tar(link('a/l', '../..')), 'out of the destination'],
  ['a link in a zip', zip({ path: 'l', text: '/x', mode: 0o120777 }), 'out of the destination'],
  ['a chain of links', tar(link('a', '.'), link('b', 'a/..')), 'out of the destination'],
  ['a file under a link', tar(link('a', 'b'), { path: 'a/x' }), 'through the link'],
  ['a hard link that climbs', tar(link('a', '../archive', 'Link')), 'out of the destination'],
  ['a pipe', tar({ path: 'p', type: 'FIFO' }), 'a device or a pipe'],
  ['a cut tar', tar(...APP).subarray(0, 9000), 'Cannot unpack'],
  ['a cut gzip', gzipSync(tar(...APP)).subarray(0, 200), 'unexpected end'],
  ['a damaged zip', zip({ path: 'a', text: 'x', crc: 1 }), 'a is damaged'],
  ['a web page', Buffer.from('<html>'.repeat(200)), 'no zip or tar'],
  ['a bomb', zip({ path: 'a', text: BIG.repeat(3) }), 'MOORING_LIMIT_ASSET_BYTES'],
])('refuses %s before it writes anything', async (_name, bytes, message) => {
  const { host, archive } = hostWith(bytes);
  host.context.limits.assetBytes = 100_000;
  await expect(host.apply(archive)).rejects.toThrow(message);
  expect(host.list()).toEqual(['archive']);
});
