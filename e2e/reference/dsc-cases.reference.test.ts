import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { MOORING, mooring, ROOT } from '@/e2e/support/server';

const RUNNER = [process.execPath, path.join(ROOT, '../shared/dsc/run-cases.mjs')];
const ALL_PASSED = /^[1-9]\d* passed, 0 failed\n$/;

const beside = (name: string) => path.join(import.meta.dirname, name);

// Starting Node for each would take six times as long.
it('passes every DSC conformance case, on one process of the built engine', async () => {
  const server = spawn(process.execPath, [beside('command-server.cjs')], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  onTestFinished(() => void server.stdin.end());
  const [port] = await once(createInterface(server.stdout), 'line');
  const client = ['bash', '--norc', beside('command-client.bash'), port];
  expect((await mooring(client, { command: RUNNER })).stdout).toMatch(ALL_PASSED);
});

it('passes the cases about parameters with a `mooring` process for each', async () => {
  const options = { command: RUNNER, env: { ONLY: 'param' } };
  expect((await mooring([process.execPath, MOORING], options)).stdout).toMatch(ALL_PASSED);
});
