import { randomBytes } from 'node:crypto';
import { expect, it } from 'vitest';
import { describeLab, useHost } from '@/e2e/lab/vitest';
import { createApiClient } from '@/lib/api/client';
import { documentOf, Site, words } from './support';
import { apiReplies, commandLines, placesWith, tables, writeAheadLog } from './traces';

const SITE = documentOf(
  [
    {
      name: 'settings',
      type: 'Mooring/File',
      properties: {
        path: '/etc/site.conf',
        content: '{{ site.domain }}:{{ site.port }}\n',
        variables: { site: "[parameters('site')]" },
      },
    },
  ],
  { parameters: { site: { type: 'object' } } },
);

const TOKEN = "[secret('API_TOKEN')]";

const VAULT = documentOf([
  { name: 'plain', type: 'Mooring/File', properties: { path: '/etc/token', content: TOKEN } },
  {
    name: 'derived',
    type: 'Mooring/File',
    properties: {
      path: '/etc/basic-auth',
      content: "[base64(concat('app:', secret('API_TOKEN')))]",
    },
  },
  {
    name: 'talkative',
    type: 'Mooring/Script',
    properties: {
      env: { TOKEN },
      testScript: 'echo "testing $TOKEN" >&2; test -e /run/go',
      setScript: 'echo "$TOKEN"; touch /run/started; until test -e /run/go; do sleep 0.1; done',
    },
  },
]);

const EVENTUALLY = { timeout: 90_000, interval: 1000 };

describeLab('two environments behind a bastion', () => {
  const bastion = useHost();
  const prod = useHost({ engine: true });
  const test = useHost({ engine: true });
  const site = new Site({ env: { MOORING_LOG_LEVEL: 'debug' } });

  it('get their own values from one document', async () => {
    const inventory = `name,address,user,sudo,jump,environment
bastion,${bastion.address},guest,no,,
prod-1,${await bastion.linkTo(prod)},deploy,yes,bastion,prod
test-1,${await bastion.linkTo(test)},deploy,yes,bastion,test
`;
    await Promise.all([prod.cutLink(), test.cutLink()]);
    await site.run(words`env set prod --var site.domain=example.com --var site.port=443`);
    await site.run(words`env set test --parent prod --var site.domain=test.example.com`);
    await site.run(
      words`host import ${site.write('hosts.csv', inventory)} --accept-new
        --key-file ${site.write('key', bastion.privateKey)}`,
    );

    await site.run(words`push ${site.write('site.json', SITE)} --name site --target env:test`);
    await site.run(words`push ${site.path('site.json')} --name site --target env:prod`);
    await site.run(words`apply --configuration site`);
    expect(await prod.exec('cat /etc/site.conf')).toBe('example.com:443\n');
    expect(await test.exec('cat /etc/site.conf')).toBe('test.example.com:443\n');
  });

  it('heal with nobody acting, where the mode is auto-correct', async () => {
    await site.run(
      words`push ${site.path('site.json')} --name site --target env:prod
        --mode auto-correct --interval 3s`,
    );
    // In one step, or a check could come between and find the file empty.
    const replace = "sed -i -n '1c by hand' /etc/site.conf";
    await Promise.all([prod, test].map((host) => host.exec(replace)));

    const { history } = createApiClient(site.server);
    await expect
      .poll(() => history.list({ kind: 'corrected' }), EVENTUALLY)
      .toHaveProperty('total', 1);
    expect(await site.json(words`history --target prod-1 --limit 2`)).toMatchObject([
      {
        kind: 'corrected',
        before: 'by hand\n',
        after: 'example.com:443\n',
        actor: 'auto-correct',
      },
      { kind: 'drifted', before: 'example.com:443\n', after: 'by hand\n' },
    ]);
    expect(await prod.exec('cat /etc/site.conf')).toBe('example.com:443\n');
    await site.run(words`check --target env:test`, 2);
    expect(await test.exec('cat /etc/site.conf')).toBe('by hand\n');
    await site.run(words`configuration unassign site --target env:prod`);
  });

  it('keep a secret that drifted and was fixed out of every record', async () => {
    const [secret, intruder] = [1, 2].map(() => randomBytes(15).toString('hex'));
    const printed = [
      await site.run(words`secret set API_TOKEN --env prod`, 0, { input: `${secret}\n` }),
      await site.run(words`push - --name vault --target test-1`, 0, { input: VAULT }),
    ];
    const applying = site.run(words`apply --configuration vault`);
    await Promise.race([applying, test.exec('until test -e /run/started; do sleep 0.1; done')]);
    const processes = commandLines();
    await test.exec('touch /run/go');
    printed.push(await applying);
    expect(await test.exec('cat /etc/token')).toBe(secret);

    await test.writeFile('/etc/token', intruder);
    await test.exec('rm /etc/basic-auth');
    const check = await site.run(words`check --configuration vault`, 2);
    expect(check.stdout).toContain('content differs (secret)');
    printed.push(check, await site.run(words`apply --configuration vault -o json`));
    expect(await test.exec('cat /etc/token; base64 -d /etc/basic-auth')).toBe(
      `${secret}app:${secret}`,
    );

    const runs = (await site.json(words`run list --host test-1 --scheduled`)).map(({ id }) => id);
    const traces = {
      ...processes,
      ...writeAheadLog(site.server),
      ...(await tables(site.server)),
      ...(await apiReplies(site.server, ['test-1', 'vault', '1', ...runs])),
      log: JSON.stringify(site.server.output),
      printed: JSON.stringify(printed),
      journal: await test.exec('journalctl --no-pager'),
    };
    expect(placesWith(traces, secret, intruder)).toEqual([]);
    // The same search does find a value that is no secret, and the engine among the processes.
    expect(placesWith(traces, 'test.example.com')).toEqual(
      expect.arrayContaining([
        '/history',
        expect.stringMatching(/^public\./),
        expect.stringContaining('pg_wal'),
      ]),
    );
    expect(placesWith(processes, '/usr/local/bin/node')).not.toEqual([]);
  });
});
