import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { ROOT } from '@/e2e/support/server';

const INSTALL = `ln -s /opt/mooring/bin/mooring.js /usr/local/bin/mooring
useradd --system --home-dir /var/lib/mooring --shell /usr/sbin/nologin mooring
printf 'MOORING_URL=https://mooring.example.com\\nMOORING_TRUSTED_PROXIES=1\\n' >/etc/mooring.env
cp /opt/mooring/deploy/mooring.service /etc/systemd/system/
systemctl enable --now mooring`;

const ADD_TLS = `echo '127.0.0.1 mooring.example.com' >>/etc/hosts
openssl req -x509 -newkey ed25519 -nodes -subj /CN=mooring -addext subjectAltName=DNS:mooring.example.com \\
  -out /etc/ssl/mooring.pem -keyout /etc/ssl/private/mooring.key
systemctl restart nginx`;

/** Runs on the host: follows the first-admin link as a browser would, and prints what it saw. */
const VISIT = `const { origin, searchParams } = new URL(process.argv[1]);
const stranger = await fetch(origin + '/hosts');
const form = { token: searchParams.get('token'), email: 'a@example.com', password: 'a long password' };
const setUp = await fetch(origin + '/api/auth/setup', {
  method: 'POST',
  headers: { origin, 'content-type': 'application/json' },
  body: JSON.stringify(form),
});
if (!setUp.ok) throw new Error(await setUp.text());
const cookie = setUp.headers.get('set-cookie');
const updates = await fetch(origin + '/api/v1/updates', { headers: { cookie: cookie.split(';')[0] } });
const reader = updates.body.getReader();
const { done } = await reader.read();
console.log(JSON.stringify({ sentTo: stranger.url, cookie, live: updates.ok && !done }));
await reader.cancel();`;

describeLab('a deployment as docs/operations.md describes it', () => {
  const host = useHost({ node: true, packages: ['nginx'], mounts: { '/opt/mooring': ROOT } });
  const journal = () => host.exec('journalctl --unit mooring --output cat');
  const untilStarts = (count: number) =>
    expect
      .poll(journal, { timeout: 80_000, interval: 500 })
      .toMatch(new RegExp(`(Mooring is ready.*){${count}}`, 's'));

  it('runs confined behind TLS, comes back after a crash, and stops cleanly', async () => {
    await host.exec(INSTALL);
    await untilStarts(1);
    const token = await host.exec('mooring token create --data-dir /var/lib/mooring');

    const manual = readFileSync(`${ROOT}/docs/operations.md`, 'utf8');
    await host.writeFile('/etc/nginx/conf.d/mooring.conf', /```nginx\n(.*?)```/s.exec(manual)![1]!);
    await host.exec(ADD_TLS);
    const link = /https:\/\/mooring\.example\.com\/setup\S+/.exec(await journal())![0];
    const node = ['env', 'NODE_EXTRA_CA_CERTS=/etc/ssl/mooring.pem', 'node', '--input-type=module'];
    expect(JSON.parse(await host.exec([...node, '--eval', VISIT, link]))).toEqual({
      sentTo: 'https://mooring.example.com/sign-in?next=%2Fhosts',
      cookie: expect.stringMatching(/; Secure$/),
      live: true,
    });

    await host.exec('systemctl kill --signal KILL mooring');
    await untilStarts(2);
    expect(
      JSON.parse(
        await host.exec(
          `MOORING_URL=http://127.0.0.1:3000 MOORING_TOKEN=${token.trim()} mooring host list -o json`,
        ),
      ),
    ).toEqual([]);

    await host.exec('systemctl stop mooring');
    expect(await host.exec('systemctl show --value -p Result mooring')).toBe('success\n');
    expect(await host.exec('ls /var/lib/mooring/postgres')).not.toContain('postmaster.pid');
  });
});
