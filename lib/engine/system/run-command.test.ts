import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { readLimits } from '@/lib/engine/protocol/limits';
import { runChecked, runCommand, tailOf } from './run-command';
import { plainContext } from './testing/context';

const sh = (script: string, context = plainContext()) => runCommand('sh', ['-c', script], context);

function isRunning(pid: number) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

afterEach(() => vi.unstubAllEnvs());

describe('runCommand', () => {
  it('gives the exit code and both outputs', async () => {
    expect(await sh('echo out; echo err >&2; exit 3')).toEqual({
      exitCode: 3,
      stdout: 'out\n',
      stderr: 'err\n',
    });
    expect((await sh('kill -TERM $$')).exitCode).toBe(143);
  });

  it('passes arguments untouched', async () => {
    const text = '$(id) `id`; * "é"';
    expect(await runChecked('printf', ['%s', text], plainContext())).toBe(text);
  });

  it('offers neither input nor a terminal', async () => {
    expect((await sh('read line || echo closed')).stdout).toBe('closed\n');
    expect((await sh(': </dev/tty')).exitCode).not.toBe(0);
  });

  it('writes the given input, whether or not it is read', async () => {
    const input = 'é'.repeat(500_000);
    expect(await runChecked('cat', [], plainContext(), { input })).toBe(input);
    expect(await runChecked('true', [], plainContext(), { input })).toBe('');
  });

  it('finds system tools under a thin PATH, and untranslates messages', async () => {
    vi.stubEnv('PATH', '/nonexistent');
    vi.stubEnv('LC_ALL', 'de_DE.UTF-8');
    expect((await sh('echo $PATH $LC_ALL')).stdout).toMatch(/:\/usr\/sbin:.* C(\.UTF-8)?\n/);
    const kept = await runChecked('printenv', ['LC_ALL'], plainContext(), { keepLocale: true });
    expect(kept).toBe('de_DE.UTF-8\n');
  });

  it('returns while a daemon still holds its pipes, and leaves the daemon alone', async () => {
    const pid = Number((await sh('sleep 120 & echo $!')).stdout);
    onTestFinished(() => void process.kill(pid));
    expect(isRunning(pid)).toBe(true);
  });

  it('ends the whole group at the deadline, even what ignores SIGTERM', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'mooring-test-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const deadline = new AbortController();
    const running = sh(
      `trap '' TERM; sleep 120 & echo $! >${folder}/new; mv ${folder}/new ${folder}/pid; wait`,
      plainContext({ signal: deadline.signal }),
    );
    const patience = { timeout: 30_000 };
    const pid = await vi.waitFor(() => Number(readFileSync(`${folder}/pid`, 'utf8')), patience);
    deadline.abort(new Error('Too slow.'));
    await expect(running).rejects.toThrow('Too slow.');
    await vi.waitFor(() => expect(isRunning(pid)).toBe(false), patience);
  });

  it('stops endless output, and names the limit', async () => {
    const limits = { ...readLimits({}), operationOutputBytes: 10_000 };
    await expect(runCommand('yes', [], plainContext({ limits }))).rejects.toThrow(
      'MOORING_LIMIT_OPERATION_OUTPUT_BYTES',
    );
  });

  it('says why a program cannot start, without repeating its arguments', async () => {
    const context = plainContext();
    await expect(runCommand('no-such-tool', [], context)).rejects.toThrow('is not installed');
    await expect(runCommand('true', [], context, { cwd: '/no/such' })).rejects.toThrow(
      'the folder /no/such does not exist',
    );
    await expect(runCommand('true', ['secret\0'], context)).rejects.toThrow(
      /^Cannot run true: an argument or variable holds a NUL character\.$/,
    );
  });
});

it('runChecked quotes what a failed program said', async () => {
  await expect(runChecked('sh', ['-c', 'echo no >&2; exit 4'], plainContext())).rejects.toThrow(
    'sh failed with exit code 4: no',
  );
});

it('tailOf never cuts a line in two', () => {
  expect(tailOf(`${'secret'.repeat(1000)}\nlast`)).toBe('…\nlast');
  expect(tailOf('secret'.repeat(1000))).not.toContain('secret');
});
