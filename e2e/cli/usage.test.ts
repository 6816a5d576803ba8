import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it } from 'vitest';
import { mooring } from '@/e2e/support/server';
import { words } from './support';

/** Gives `use` the address of a server that answers every request with `respond`. */
async function withServer(respond, use) {
  const server = createServer(respond);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await use(`http://127.0.0.1:${server.address().port}`);
  } finally {
    server.close();
  }
}

async function failure(args, env = {}) {
  const settings = { MOORING_URL: 'http://127.0.0.1:2', MOORING_TOKEN: 'token', ...env };
  const { code, stdout, stderr } = await mooring(args, { env: settings });
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  return stderr;
}

it('lists server, fleet and engine commands in its help', async () => {
  const { code, stdout } = await mooring(['--help']);
  expect(code).toBe(0);
  for (const name of words`serve worker token host push check apply drift config resource schema`) {
    expect(stdout).toMatch(new RegExp(`^  ${name} `, 'm'));
  }
});

it.each([
  [words`aply`, 'Did you mean apply?'],
  [words`apply web-1`, 'too many arguments'],
  [words`apply --target ${''}`, 'It is empty'],
  [words`apply --target a --target b`, 'Give it once'],
  [words`push none.yaml --name x --interval 5`, 'with a unit'],
  [words`push none.yaml --name x`, 'Cannot read none.yaml: there is no such file.'],
  [words`host add x --address a --user u --agent`, 'Say which host key to trust'],
  [words`host add x --address a --user u --accept-new`, 'Say how to sign in'],
  [words`drift`, 'Cannot reach Mooring at http://127.0.0.1:2: nothing is listening there'],
])('exits 1 for %j', async (args, message) => {
  expect(await failure(args)).toContain(message);
});

it('says how to get a token, and never prints one', async () => {
  expect(await failure(['drift'], { MOORING_TOKEN: '' })).toContain('mooring token create');
  expect(await failure(['drift'], { MOORING_TOKEN: 'hunter2\nmore' })).not.toContain('hunter2');
});

it.each([
  [200, { 'content-type': 'text/html' }, 'is not Mooring (HTTP 200)'],
  [502, { 'content-type': 'text/html' }, 'is starting or down (HTTP 502)'],
  [301, { location: '/elsewhere' }, 'redirects to /elsewhere'],
])('explains a reply of %i that is not from the API', async (status, headers, message) => {
  const stderr = await withServer(
    (_request, response) => response.writeHead(status, headers).end('<html>'),
    (url) => failure(words`host list -o json`, { MOORING_URL: url }),
  );
  expect(stderr).toContain(message);
});
