import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { lockOrMeet } from './folder-lock';

const DIE_HOLDING = `require('net').createServer().listen('lock', () => process.kill(process.pid, 'SIGKILL'))`;

test.each(['short', 'long'.repeat(30)])(
  'one holder at a time, after a dead one, in %s',
  async (name) => {
    const folder = fs.mkdtempSync(path.join(tmpdir(), name));
    onTestFinished(() => fs.rmSync(folder, { recursive: true }));
    spawnSync(process.execPath, ['-e', DIE_HOLDING], { cwd: folder });
    expect(fs.readdirSync(folder)).toEqual(['lock']);

    let holders = 0;
    async function takeTurn(turn: number) {
      const outcome = await lockOrMeet(folder, 'command', () => false);
      if (!('lock' in outcome)) throw new Error('Settled for a holder.');
      expect(++holders).toBe(1);
      outcome.lock.announce({ url: `turn ${turn}` });
      expect(await lockOrMeet(folder, 'server', () => true)).toMatchObject({
        holder: { url: `turn ${turn}` },
      });
      await sleep(10);
      holders--;
      outcome.lock.release();
    }
    await Promise.all([1, 2, 3, 4].map(takeTurn));
    expect(fs.readdirSync(folder)).toEqual([]);
  },
);
