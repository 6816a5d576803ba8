import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '@/e2e/support/server';
import { generateKeyPair } from '@/lib/ssh';
import type { SandboxHost } from '@/lib/ssh/sandbox-server';
import { startInstalledSandbox } from '@/lib/ssh/testing/installed-sandbox';
import { operating } from './operating';
import { startSite } from './site';

export type SandboxFleet = Awaited<ReturnType<typeof startSandboxFleet>>;

/** It would set the page's title, were it ever taken as markup. */
export const MARKUP = '<img src=x onerror="document.title=1">';

/** A server that manages `one` and `two`: real SSH and a real engine, on scratch folders. */
export async function startSandboxFleet() {
  const site = await startSite();
  const folder = scratchFolder();
  const key = generateKeyPair('test');
  const started: SandboxHost[] = [];

  /** A host's files are under its name. */
  const pathOf = (file: string) => path.join(folder, file);
  const read = (file: string) => readFileSync(pathOf(file), 'utf8');

  function write(file: string, content: string | Uint8Array) {
    mkdirSync(path.dirname(pathOf(file)), { recursive: true });
    writeFileSync(pathOf(file), content);
    return pathOf(file);
  }

  async function startHost(name: string) {
    const host = await startInstalledSandbox({
      root: pathOf(name),
      workDirectory: pathOf(`${name}.work`),
      authorizedKey: key.publicKey,
    });
    started.push(host);
    return host;
  }

  for (const name of ['one', 'two']) {
    const { port, hostKey } = await startHost(name);
    await site.api.hosts.create({
      ...{ name, address: '127.0.0.1', port, user: 'deploy', fingerprint: hostKey.fingerprint },
      credential: { kind: 'key', privateKey: key.privateKey },
    });
  }

  async function removeOtherHosts() {
    const { items } = await site.api.hosts.list({ target: '* !one !two' });
    for (const { name } of items) await site.api.hosts.remove({ name });
  }

  async function stop() {
    await site.stop();
    await Promise.all(started.map((host) => host.close()));
    rmSync(folder, { recursive: true, force: true });
  }

  return {
    ...site,
    ...operating(site.api),
    key,
    pathOf,
    read,
    write,
    startHost,
    removeOtherHosts,
    stop,
  };
}
