import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { describeLab } from '@/e2e/lab/vitest';
import { MOORING, mooring, ROOT } from '@/e2e/support/server';
import { BRIEF_FLAGS } from '@/scripts/support/node-flags.mjs';
import { folderForTest, serverForTest, statusWithToken } from './helpers';

const NOBODY = 65534;

/** A command that runs this checkout and this Node as if installed in `folder`. */
function installedIn(folder: string, runAs = ''): string[] {
  fs.mkdirSync(path.join(folder, 'checkout'));
  fs.writeFileSync(path.join(folder, 'node'), '');
  const script = `mount --bind "$0" "$2/checkout"; mount --bind "$1" "$2/node"; cd "$2"; shift 2
    exec ${runAs} ./node ${BRIEF_FLAGS.join(' ')} checkout/bin/mooring.js "$@"`;
  return ['unshare', '--mount', 'sh', '-ec', script, ROOT, process.execPath, folder];
}

describeLab('the account that runs the server', () => {
  it('may be an ordinary one, and root can help without taking its files', async () => {
    const home = folderForTest();
    fs.chownSync(home, NOBODY, NOBODY);
    const command = installedIn(home, `setpriv --reuid=${NOBODY} --regid=${NOBODY} --clear-groups`);
    const dataDirectory = path.join(home, 'data');

    const first = await serverForTest({ command, dataDirectory });
    expect((await fetch(`${first.url}/sign-in`)).status).toBe(200);
    expect((await first.stop()).code).toBe(0);

    const byRoot = await mooring(['token', 'create', '--data-dir', dataDirectory]);
    const second = await serverForTest({ command, dataDirectory, token: first.token });
    for (const token of [first.token, byRoot.stdout])
      expect(await statusWithToken(second.url, token)).toBe(200);

    const refused = await mooring(['token', 'create', '--data-dir', folderForTest()], { command });
    expect(refused.stderr).toContain('permission denied');
  });

  it('may be root, with the checkout and the data in a folder closed to everyone else', async () => {
    const home = folderForTest();
    const dataDirectory = path.join(home, 'data');
    const server = await serverForTest({ command: installedIn(home), dataDirectory });
    expect(await statusWithToken(server.url, server.token)).toBe(200);
    expect(fs.statSync(home).mode & 0o777).toBe(0o700);

    // As from a second container on the same volume, where the server's process is invisible.
    const command = ['unshare', '--pid', '--fork', '--mount-proc', process.execPath, MOORING];
    const beside = await mooring(['token', 'create', '--data-dir', dataDirectory], { command });
    expect(await statusWithToken(server.url, beside.stdout)).toBe(200);

    const options = fs.readFileSync(path.join(dataDirectory, 'postgres/postmaster.opts'), 'utf8');
    const program = options.split(' ')[0]!;
    expect(fs.existsSync(program)).toBe(true);
    await server.stop();
    expect(fs.existsSync(program)).toBe(false);
  });
});
