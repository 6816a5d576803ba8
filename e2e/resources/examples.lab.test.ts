import { readFileSync } from 'node:fs';
import { Client } from 'pg';
import { expect, it } from 'vitest';
import { describeLab } from '@/e2e/lab/vitest';
import { differing, type RunOptions, useManagedHost } from './testing/managed-host';
import { reach } from './testing/reach';
import { OFFERED_SERVERS } from './testing/variants';

function useExample(name: string) {
  const { host, engine } = useManagedHost({ offer: OFFERED_SERVERS });
  const document = readFileSync(
    new URL(`../../examples/${name}.dsc.yaml`, import.meta.url),
    'utf8',
  );
  const failures = (results: { status: string }[]) =>
    results.filter(({ status }) => status === 'failed' || status === 'skipped');

  async function converge(options: RunOptions) {
    expect(failures(await engine.run('preview', document, options))).toEqual([]);
    expect(failures(await engine.run('apply', document, options))).toEqual([]);
    // On a new connection, since the examples change who may make one.
    engine.disconnect();
    const again = await engine.run('apply', document, { ...options, runId: undefined });
    expect(again.filter(({ status }) => status !== 'compliant')).toEqual([]);
  }
  return { host, engine, document, converge };
}

describeLab('the web server example', () => {
  const { host, engine, document, converge } = useExample('web-server');
  const page = (port: number) => fetch(`http://${host.address}:${port}/`);

  it('serves its site and nothing else', async () => {
    await converge({ job: { parameters: { serverName: 'shop.example' } } });
    await expect
      .poll(async () => (await page(80)).text(), { timeout: 30_000 })
      .toContain('Welcome to shop.example');
    expect((await page(80)).headers.get('server')).toBe('nginx');
    expect(await reach(host.address, 8080, 300)).toBe('silent');
  });

  it('moves to another port with a reload, and back with an undo', async () => {
    const master = await host.exec('cat /run/nginx.pid');
    const job = { parameters: { serverName: 'shop.example', port: 8080 } };
    await engine.run('apply', document, { job, runId: 'move' });
    await expect.poll(() => reach(host.address, 8080), { timeout: 30_000 }).toBe('open');
    await engine.undo('move');
    await expect.poll(() => reach(host.address, 80), { timeout: 30_000 }).toBe('open');
    expect(await host.exec('cat /run/nginx.pid')).toBe(master);
  });
});

describeLab('the SSH baseline example', () => {
  const { host, engine, document, converge } = useExample('ssh-baseline');
  const job = { parameters: { sshUsers: ['deploy'] } };

  it('lets in only the named users, and reports a setting that is loosened', async () => {
    await converge({ job });
    expect(await host.exec('sshd -T')).toContain('passwordauthentication no');
    for (const user of ['root', 'guest'] as const) {
      await expect(engine.run('check', document, { job, user })).rejects.toMatchObject({
        name: 'HostError',
      });
    }
    await host.exec("sed -i 's/^PermitRootLogin.*/PermitRootLogin yes/' /etc/ssh/sshd_config");
    const results = await engine.run('check', document, { job });
    expect(results.flatMap(differing)).toEqual(['values.PermitRootLogin']);
  });
});

describeLab('the database host example', () => {
  const { host, converge } = useExample('database-host');
  const password = "it's $ecret";

  it('gives its clients a database, and dumps it', async () => {
    const parameters = { clients: `${host.gateway}/32`, maxConnections: 42 };
    await converge({
      job: { parameters },
      request: { secrets: { 'shop-database-password': password } },
    });

    const login = { host: host.address, user: 'shop', database: 'shop', password };
    // The package makes a self-signed certificate.
    const client = new Client({ ...login, ssl: { rejectUnauthorized: false } });
    await client.connect();
    const { rows } = await client.query('SHOW max_connections').finally(() => client.end());
    expect(rows).toEqual([{ max_connections: '42' }]);
    expect(await reach(host.address6, 5432)).toBe('refused');

    const job = /^30 2 \* \* \* (.*)/m.exec(await host.exec('crontab -u postgres -l'))![1]!;
    await host.exec(['runuser', '-u', 'postgres', '--', 'sh', '-c', job.replaceAll('\\%', '%')]);
    expect(await host.exec('ls /var/backups/postgresql')).toMatch(/^shop-\w+\.dump\n$/);
  });
});
