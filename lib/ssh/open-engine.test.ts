import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chmod, readdir, readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { generateKeyPair, matchHostKey, scanHostKey } from './index';
import { FAKE_ENGINE } from './testing/fake-engine';
import { sandbox } from './testing/sandbox';

afterEach(() => vi.unstubAllEnvs());

function stepLog() {
  const ended = [];
  const onStep = ({ step, status }) => status !== 'running' && ended.push(`${step} ${status}`);
  return { ended, onStep };
}

async function tcpServer(onConnection) {
  const server = createServer((socket) => onConnection(socket.on('error', () => undefined)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

const engines = async (folder) => (await readdir(folder)).filter((name) => name.endsWith('.cjs'));

describe('opening the engine', () => {
  it('reports every step, and runs the engine in the sandbox', async () => {
    const { open, root, installed } = await sandbox();
    const { ended, onStep } = stepLog();
    const facts = await (await open({ onStep })).facts();
    expect(ended).toEqual([
      'connect passed',
      'host-key passed',
      'sign-in passed',
      'sudo skipped',
      'runtime passed',
      'engine passed',
    ]);
    expect(facts.sandbox).toBe(root);
    expect(facts.argv.slice(2)).toEqual(['agent', '--state-dir', join(installed, 'state')]);
  });

  it('installs once, and keeps only the last two versions', async () => {
    const { open, folder, installed } = await sandbox();
    const engineFile = join(folder, 'engine.cjs');
    const details = [];
    const onStep = ({ step, detail }) => step === 'engine' && detail && details.push(detail);
    for (const version of ['1', '1', '22', '333']) {
      await writeFile(engineFile, `${await readFile(FAKE_ENGINE)}// ${version}`);
      (await open({ engineFile, onStep })).close();
    }
    expect(details.map((detail) => detail.includes('newly'))).toEqual([true, false, true, true]);
    expect(await engines(installed)).toHaveLength(2);
  });

  it('installs from several connections at once', async () => {
    const { open, installed } = await sandbox();
    await Promise.all([open(), open(), open()]);
    expect((await readdir(installed)).length).toBe(2);
  });

  it('replaces an engine that was damaged on the host', async () => {
    const { open, installed } = await sandbox();
    (await open()).close();
    const file = join(installed, (await engines(installed))[0]);
    await chmod(file, 0o600);
    await writeFile(file, '');
    expect(await (await open()).facts()).toHaveProperty('uid');
  });

  it('says why an engine does not start', async () => {
    const { open, folder } = await sandbox();
    const engineFile = join(folder, 'engine.cjs');
    await writeFile(engineFile, 'console.error("out of cheese"); process.exit(3)');
    await expect(open({ engineFile })).rejects.toThrow(/exit code 3.*out of cheese/);
  });

  it('uninstalls', async () => {
    const { open, installed } = await sandbox();
    await (await open()).uninstall();
    expect(existsSync(installed)).toBe(false);
  });

  it('stops at a changed host key, and hands over the new one', async () => {
    const { open, host } = await sandbox();
    const { ended, onStep } = stepLog();
    const hostKey = { algorithm: 'ssh-rsa', fingerprint: generateKeyPair('').fingerprint };
    await expect(open({ onStep }, { hostKey })).rejects.toMatchObject({
      kind: 'host-key-changed',
      offeredKey: host.hostKey,
    });
    expect(ended).toEqual(['connect passed', 'host-key failed']);
  });

  it('names a key that is refused', async () => {
    const { open } = await sandbox();
    const { privateKey, fingerprint } = generateKeyPair('');
    await expect(open({}, { credential: { kind: 'key', privateKey } })).rejects.toMatchObject({
      kind: 'authentication',
      message: expect.stringContaining(fingerprint),
    });
  });

  it('gets no sudo in a sandbox', async () => {
    const { open } = await sandbox();
    await expect(open({}, { sudo: true })).rejects.toMatchObject({ kind: 'sudo' });
  });

  it('names a closed port', async () => {
    const { open, host } = await sandbox();
    await host.close();
    await expect(open()).rejects.toMatchObject({
      kind: 'unreachable',
      message: expect.stringContaining(`127.0.0.1:${host.port} refused`),
    });
  });

  it('gives up on a server that never speaks', async () => {
    const { open } = await sandbox();
    vi.stubEnv('MOORING_LIMIT_CONNECT_SECONDS', '1');
    const port = await tcpServer(() => undefined);
    await expect(open({}, { port })).rejects.toThrow(/did not answer.* in 1 seconds/);
  });

  it('can be cancelled', async () => {
    const { open } = await sandbox();
    const cancel = new AbortController();
    const port = await tcpServer(() => cancel.abort(new Error('enough')));
    await expect(open({ signal: cancel.signal }, { port })).rejects.toThrow('enough');
  });
});

describe('host keys', () => {
  it('are scanned and matched without a credential', async () => {
    const { host } = await sandbox();
    const endpoint = { address: '127.0.0.1', port: host.port };
    expect(await scanHostKey(endpoint)).toEqual(host.hostKey);
    expect(await matchHostKey(endpoint, ` ${host.hostKey.fingerprint}=`)).toEqual(host.hostKey);
    await expect(matchHostKey(endpoint, 'SHA256:other')).rejects.toMatchObject({
      kind: 'host-key-changed',
      offeredKey: host.hostKey,
    });
  });
});
