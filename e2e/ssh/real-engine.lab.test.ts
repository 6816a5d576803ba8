import { createHash, randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { readLimits } from '@/lib/engine/protocol/limits';
import { rebootAndReconnect } from '@/lib/ssh';
import { buildEngine } from '@/scripts/build-engine.mjs';
import { open } from './open';
import { startSshd, temporarily } from './sshd';

const sha256 = (content: Buffer) => createHash('sha256').update(content).digest('hex');

function asset(path: string, given: string | Buffer, executable = false) {
  const content = Buffer.from(given);
  const read = vi.fn(() => Readable.from([content]));
  return { path, executable, size: content.length, sha256: sha256(content), open: read };
}

describeLab('the real engine over SSH', () => {
  const host = useHost({ node: true });
  let engineFile: string;
  const connect = (target = host.target('deploy')) => open(target, { engineFile });

  beforeAll(async () => {
    const folder = await mkdtemp(join(tmpdir(), 'mooring-engine-'));
    engineFile = await buildEngine(join(folder, 'engine.cjs'));
    return () => rm(folder, { recursive: true });
  });

  it('captures what a host has', async () => {
    const things = [{ type: 'Mooring/File', properties: { path: '/etc/hostname' } }];
    expect(await (await connect()).capture(things, readLimits())).toEqual({
      document: expect.stringContaining(host.name),
      problems: [],
    });
  });

  describe('assets', () => {
    it('arrive whole, once, where only root can read them', async () => {
      const large = asset('data/large ü.bin', randomBytes(10_000_000));
      const files = [large, asset('empty', ''), asset('bin/run', '#!/bin/sh\necho ran', true)];
      const folder = await (await connect()).stage(files);
      expect(await host.exec(['sha256sum', `${folder}/${large.path}`])).toContain(large.sha256);
      expect(await host.exec(`cat ${folder}/empty; ${folder}/bin/run`)).toBe('ran\n');
      expect((await host.tryExec(`su guest -c 'ls ${folder}'`)).code).not.toBe(0);

      const session = await connect();
      expect(await session.stage(files.toReversed())).toBe(folder);
      const next = await session.stage([{ ...large, path: 'moved' }, asset('new', 'text')]);
      expect(await host.exec(['ls', next])).toBe('moved\nnew\n');
      expect(large.open).toHaveBeenCalledOnce();
    });

    it('fail by name when damaged, unreadable or too large, and the session goes on', async () => {
      const session = await connect();
      const stage = (changes: object) => session.stage([{ ...asset('a.txt', 'one'), ...changes }]);
      const unreadable = () => new Readable().destroy(new Error('Gone.'));
      await expect(stage({ open: asset('', 'two').open })).rejects.toThrow(/a\.txt.*checksum/);
      await expect(stage({ open: unreadable })).rejects.toThrow(/a\.txt.*Gone/);
      await expect(stage({ size: 2 ** 30 })).rejects.toThrow('MOORING_LIMIT_ASSET_BYTES');
      expect(await host.exec(`cat ${await stage({})}/a.txt`)).toBe('one');
    });

    it('leave nothing on a disk that they fill', async () => {
      await temporarily(host, 'mount -t tmpfs -o size=6m,mode=755 tmpfs /mnt', 'umount -l /mnt');
      const session = await connect({ ...host.target(), workDirectory: '/mnt' });
      await expect(session.stage([asset('big', randomBytes(8_000_000))])).rejects.toThrow(
        /big.*no space/i,
      );
      expect(await host.exec('find /mnt/mooring-0/state/assets -type f')).toBe('');
    });
  });

  describe('a reboot', () => {
    it('is refused without root, and in a sandbox', async () => {
      await expect((await connect(host.target('guest'))).reboot()).rejects.toThrow('Only root');
      const port = await startSshd(host, 'SetEnv MOORING_SANDBOX=/srv');
      await expect((await connect({ ...host.target(), port })).reboot()).rejects.toThrow('sandbox');
    });

    it('is not taken for done while the host stays up', async () => {
      const fake = '/usr/local/sbin/shutdown';
      await temporarily(host, `ln -s /bin/true ${fake}`, `rm ${fake}`);
      await expect(
        rebootAndReconnect(await connect(), connect, { deadlineSeconds: 1 }),
      ).rejects.toThrow(/has not rebooted/);
    });

    it('ends in a session on the new boot', async () => {
      await host.exec('touch /run/before');
      const session = await rebootAndReconnect(await connect(), connect);
      expect(await session.facts()).toMatchObject({ hostname: host.name });
      expect((await host.tryExec('test -e /run/before')).code).toBe(1);
    });
  });
});
