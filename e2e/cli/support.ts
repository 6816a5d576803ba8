import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import {
  type CommandOptions,
  scratchFolder,
  startServer,
  type TestServer,
} from '@/e2e/support/server';
import { generateKeyPair } from '@/lib/ssh';
import type { SandboxHost } from '@/lib/ssh/sandbox-server';
import { startInstalledSandbox } from '@/lib/ssh/testing/installed-sandbox';

export const SCHEMA = 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json';

export const documentOf = (resources: object[], rest = {}) =>
  JSON.stringify({ $schema: SCHEMA, ...rest, resources }, null, 2);

/** Splits on spaces, except inside the values that are put in. An array gives many words. */
export function words(parts: TemplateStringsArray, ...values: unknown[]): string[] {
  return parts.flatMap((part, index) => [
    ...part.split(/\s+/).filter(Boolean),
    ...(index < values.length ? [values[index]].flat().map(String) : []),
  ]);
}

/** A real server for one test file, with a scratch folder and the command that talks to it. */
export class Site {
  server!: TestServer;
  readonly key = generateKeyPair('test');
  #folder = '';
  readonly #sandboxes: SandboxHost[] = [];

  constructor(options?: Parameters<typeof startServer>[0]) {
    beforeAll(async () => {
      this.#folder = scratchFolder();
      this.server = await startServer(options);
    });
    afterAll(async () => {
      await this.server?.stop();
      await Promise.all(this.#sandboxes.map((sandbox) => sandbox.close()));
      rmSync(this.#folder, { recursive: true, force: true });
    });
  }

  path(name: string): string {
    return path.join(this.#folder, name);
  }

  write(name: string, content: string | Uint8Array): string {
    mkdirSync(path.dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  /** Runs the command, which must exit with `code`. */
  async run(args: string[], code: number | number[] = 0, options?: CommandOptions) {
    const outcome = await this.server.cli(args, options);
    expect([code].flat(), `${args.join(' ')}\n${outcome.stdout}${outcome.stderr}`).toContain(
      outcome.code,
    );
    return outcome;
  }

  async json(args: string[], code = 0, options?: CommandOptions) {
    return JSON.parse((await this.run([...args, '-o', 'json'], code, options)).stdout);
  }

  /** A sandbox host whose `/` is the scratch folder's `name`. */
  async startSandbox(name: string, port?: number): Promise<SandboxHost> {
    const sandbox = await startInstalledSandbox({
      root: this.path(name),
      workDirectory: this.path(`${name}.work`),
      authorizedKey: this.key.publicKey,
      port,
    });
    this.#sandboxes.push(sandbox);
    return sandbox;
  }

  async addSandbox(name: string, flags: string[] = []): Promise<SandboxHost> {
    const sandbox = await this.startSandbox(name);
    await this.run(
      words`host add ${name} --address 127.0.0.1 --port ${sandbox.port} --user deploy
        --key-file ${this.write('key', this.key.privateKey)}
        --fingerprint ${sandbox.hostKey.fingerprint} ${flags}`,
    );
    return sandbox;
  }
}
