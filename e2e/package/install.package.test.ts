import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, test, vi } from 'vitest';
import { folderForTest, serverForTest } from '@/e2e/server/helpers';
import { ROOT } from '@/e2e/support/server';
import { hostRoot } from '@/lib/demo/folder';

vi.setConfig({ testTimeout: 1_200_000 });

// An install from git runs npm inside npm, which only a variable reaches.
const env = { ...process.env, npm_config_prefer_offline: 'true' };

const npm = (cwd: string, ...args: string[]) =>
  promisify(execFile)('npm', args, { cwd, env, maxBuffer: Infinity });

/** Installs globally into `folder`, then drifts a demo host, fixes it and reads the history. */
async function expectWholeLoop(folder: string, ...source: string[]) {
  await npm(
    folder,
    'install',
    '--global',
    '--prefix',
    folder,
    '--no-audit',
    '--no-fund',
    ...source,
  );
  const installed = path.join(folder, 'bin/mooring');
  expect(fs.realpathSync(installed)).toContain(folder);
  const server = await serverForTest({ command: [installed], cwd: folder, demo: true });
  const onHost = (command: string) => server.cli([command, '--target', 'web-04', '-o', 'json']);

  const motd = path.join(hostRoot(server.dataDirectory, 'web-04'), 'etc/motd');
  const declared = fs.readFileSync(motd, 'utf8');
  fs.writeFileSync(motd, 'edited by hand\n');
  expect((await onHost('check')).code).toBe(2);
  expect((await onHost('drift')).stdout).toContain('edited by hand');
  expect((await onHost('apply')).code).toBe(0);
  expect(fs.readFileSync(motd, 'utf8')).toBe(declared);
  expect((await onHost('history')).stdout).toContain('edited by hand');

  const signIn = await fetch(server.signInLink!, { redirect: 'manual' });
  const headers = { cookie: signIn.headers.getSetCookie()[0]!.split(';')[0]! };
  const page = await fetch(`${server.url}/hosts`, { headers, redirect: 'manual' });
  expect(page.status).toBe(200);
  const assets = new Set((await page.text()).match(/\/_next\/static\/[^"\\]+/g));
  expect(assets.size).toBeGreaterThan(0);
  for (const asset of assets) expect((await fetch(server.url + asset)).status, asset).toBe(200);
}

test('installed from npm pack, the demo runs the whole loop', async () => {
  const folder = folderForTest();
  await npm(ROOT, 'pack', '--pack-destination', folder);
  await expectWholeLoop(folder, path.join(folder, fs.readdirSync(folder)[0]!));
});

test('installed from a git URL, the last commit does too', async () => {
  const { stdout: commit } = await promisify(execFile)('git', ['rev-parse', 'HEAD'], { cwd: ROOT });
  await expectWholeLoop(folderForTest(), '--install-links', `git+file://${ROOT}#${commit.trim()}`);
});
