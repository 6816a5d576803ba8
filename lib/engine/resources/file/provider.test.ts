import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { IS_ROOT, OTHER_UID, scratchHost } from '@/lib/engine/resources/testing/scratch-host';
import { provider } from './provider';

describe('Mooring/File', () => {
  it('creates a file and its parents, then removes it', async () => {
    const host = scratchHost(provider);
    const file = { path: host.path('a/b/site.conf'), content: 'é\n', mode: 640 };
    expect(await host.drift(file)).toEqual({ _exist: { expected: true, actual: false } });
    expect(host.list()).toEqual([]);
    expect(await host.apply(file)).toEqual({});
    expect(host.read('a/b/site.conf')).toBe('é\n');
    expect([host.mode('a/b/site.conf'), host.mode('a')]).toEqual(['640', '755']);
    expect(await host.apply({ ...file, _exist: false })).toEqual({});
    expect(host.list()).toEqual(['a', 'a/b']);
  });

  it.each([
    ['mode', 'old', '600'],
    ['content', 'new', '644'],
  ])('mends %s alone', async (property, content, mode) => {
    const host = scratchHost(provider);
    const file = { path: host.write('f', 'old'), content: 'new', mode: '0600' };
    expect(await host.drift(file)).toEqual({
      content: { expected: 'new', actual: 'old' },
      mode: { expected: '0600', actual: '0644' },
    });
    await host.apply(file, [property]);
    expect([host.read('f'), host.mode('f')]).toEqual([content, mode]);
  });

  it('replaces the file whole, so that a reader never sees half of it', async () => {
    const host = scratchHost(provider);
    const path = host.write('f', 'old', 0o751);
    const reader = fs.openSync(path, 'r');
    await host.apply({ path, content: 'new' });
    expect(fs.readFileSync(reader, 'utf8')).toBe('old');
    fs.closeSync(reader);
    expect([host.read('f'), host.mode('f'), host.list()]).toEqual(['new', '751', ['f']]);
  });

  it('shows binary and large content by size and hash', async () => {
    const host = scratchHost(provider);
    host.context.limits.diffTextBytes = 8;
    const path = host.write('f', Buffer.from([0, 255]));
    const file = { path, content: 'x'.repeat(9) };
    expect((await host.drift(file)).content).toMatchObject({
      expected: { _summary: 'large', size: 9 },
      actual: { _summary: 'binary', size: 2 },
    });
    expect(await host.apply(file)).toEqual({});
  });

  it('shows the validator the finished file, and keeps the old one if it objects', async () => {
    const host = scratchHost(provider);
    const path = host.write('my file', 'old');
    const validate = `sh -c 'find "$0" -perm 440; cat "$0"; grep -q good "$0"' %s`;
    await expect(host.apply({ path, content: 'bad', mode: '0440', validate })).rejects.toThrow(
      `exit code 1, so it was not written: ${path}\nbad`,
    );
    expect([host.read('my file'), host.list()]).toEqual(['old', ['my file']]);
    expect(await host.apply({ path, content: 'good', validate })).toEqual({});
  });

  it('does not overwrite what another program wrote meanwhile', async () => {
    const host = scratchHost(provider);
    const path = host.write('f', 'old');
    const validate = ['sh', '-c', 'echo theirs > "$0"', path];
    await expect(host.apply({ path, content: 'new', validate })).rejects.toThrow('Another program');
    expect(host.read('f')).toBe('theirs\n');
  });

  it('replaces a link unless told to follow it', async () => {
    const host = scratchHost(provider);
    const path = host.path('link');
    fs.symlinkSync(host.write('zone', 'UTC'), path);
    await host.apply({ path, content: 'CET', follow: true });
    await host.apply({ path, content: 'EET' });
    expect([host.read('zone'), host.read('link')]).toEqual(['CET', 'EET']);
  });

  it('names the cause of bad input', async () => {
    const host = scratchHost(provider);
    const path = host.path('f');
    execFileSync('mkfifo', [host.path('pipe')]);
    await expect(host.drift({ path: 'etc/f' })).rejects.toThrow('must be absolute');
    await expect(host.drift({ path: host.path('') })).rejects.toThrow('is a folder, not a file');
    await expect(host.drift({ path: host.path('pipe') })).rejects.toThrow('is a special file');
    await expect(host.drift({ path, mode: 999 })).rejects.toThrow('"999" is not a mode');
    await expect(host.drift({ path, validate: 'a %s | b' })).rejects.toThrow('without a shell');
    await expect(host.apply({ path, owner: 'no-such' })).rejects.toThrow('no user "no-such"');
    expect(host.list()).toEqual(['pipe']);
  });
});

describe.runIf(IS_ROOT)('Mooring/File as root', () => {
  it('keeps an owner that is not managed', async () => {
    const host = scratchHost(provider);
    const path = host.write('f', 'old');
    fs.chownSync(path, OTHER_UID, OTHER_UID);
    await host.apply({ path, content: 'new' });
    expect(fs.statSync(path)).toMatchObject({ uid: OTHER_UID, gid: OTHER_UID });
    expect(await host.drift({ path, owner: 'root', group: OTHER_UID })).toEqual({
      owner: { expected: 'root', actual: String(OTHER_UID) },
    });
  });

  it.each([
    [undefined, '755'],
    ['4755', '4755'],
  ])('hands a set-uid bit to the new owner only if declared (%s)', async (mode, expected) => {
    const host = scratchHost(provider);
    const path = host.write('f', '');
    fs.chownSync(path, OTHER_UID, 0);
    fs.chmodSync(path, 0o4755);
    expect(await host.apply({ path, owner: 0, mode })).toEqual({});
    expect(host.mode('f')).toBe(expected);
  });
});
