import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { mooring, type TestServer } from '@/e2e/support/server';
import { createApiClient } from '@/lib/api/client';
import { createTestDatabase } from '@/lib/fleet/database/testing';
import { folderForTest, serverForTest } from './helpers';

test(
  'a fleet moves from the embedded database to an external one and back',
  { timeout: 240_000 },
  async () => {
    const cwd = folderForTest();
    const database = await createTestDatabase({ empty: true });
    onTestFinished(database.drop);
    const external = { DATABASE_URL: database.url };
    const run = (line: string, env = {}) => mooring(line.split(' '), { cwd, env });
    const succeed = async (line: string, env = {}) =>
      expect(await run(line, env), line).toMatchObject({ code: 0, stderr: '' });
    const failure = async (line: string) => (await run(line)).stderr;

    const first = await serverForTest({ dataDirectory: path.join(cwd, 'first') });
    const apiOf = ({ url }: TestServer) => createApiClient({ url, token: first.token });
    const credential = await apiOf(first).credentials.create({
      name: 'deploy',
      credential: { kind: 'generate' },
    });
    await succeed('backup one --data-dir first');
    expect(fs.statSync(path.join(cwd, 'one')).mode & 0o777).toBe(0o600);
    expect(await failure('backup one --data-dir first')).toContain('exists already');
    expect(await failure('backup other --data-dir mistyped')).toContain('Found no Mooring data');
    expect(await failure('restore one --data-dir first')).toContain('A server is running');
    await first.stop();

    await succeed('restore one --data-dir second', external);
    await succeed('backup two --data-dir second --no-key', external);
    const key = fs.readFileSync(path.join(cwd, 'first/secret.key'), 'utf8').trim();
    expect(gunzipSync(fs.readFileSync(path.join(cwd, 'two'))).toString()).not.toContain(key);

    expect(await failure('restore two --data-dir third')).toContain('--key-file');
    fs.writeFileSync(path.join(cwd, 'wrong.key'), '0'.repeat(64));
    expect(await failure('restore two --data-dir third --key-file wrong.key')).toContain(
      'does not match',
    );
    await succeed('restore two --data-dir third --key-file second/secret.key');

    const third = await serverForTest({
      dataDirectory: path.join(cwd, 'third'),
      token: first.token,
    });
    expect(await apiOf(third).credentials.list()).toEqual([credential]);
    expect(fs.readdirSync(cwd).sort()).toEqual([
      'first',
      'one',
      'second',
      'third',
      'two',
      'wrong.key',
    ]);
  },
);
