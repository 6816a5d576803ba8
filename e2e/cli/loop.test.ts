import { chmodSync, existsSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { MOORING } from '@/e2e/support/server';
import { documentOf, SCHEMA, Site, words } from './support';

const site = new Site();

const WEB = `$schema: ${SCHEMA}
parameters:
  app: { type: object }
resources:
- name: motd
  type: Mooring/File
  properties: { path: /etc/motd, content: "one\\ntwo\\n", mode: "0644" }
- name: version
  type: Mooring/File
  properties: { path: /etc/version, content: "[parameters('app').version]" }
`;

const resourceOf = (host, name) => host.resources.find((resource) => resource.name === name);

describe('the loop', () => {
  it('adds hosts and pushes a document, which changes nothing yet', async () => {
    await Promise.all([
      site.addSandbox('web-1', words`--tag web --var app.version=1.10`),
      site.addSandbox('web-2', words`--tag web --tag eu --env prod --var app.version=0644`),
    ]);
    const file = site.write(
      'web.yaml',
      Buffer.from(`\uFEFF${WEB.replaceAll('\n', '\r\n')}`, 'utf16le'),
    );
    const pushed = await site.run(words`push ${file} --name web --target tag:web --interval 1h`);
    expect(pushed.stdout).toContain('Assigned to tag:web (2 hosts): monitor, every 1h.');

    const preview = await site.run(words`preview`, 2);
    expect(preview.stdout).toContain('pending motd (Mooring/File in web)');
    expect(existsSync(site.path('web-1/etc/motd'))).toBe(false);
  });

  it('applies, with variables as they were typed', async () => {
    const run = await site.json(words`apply`);
    expect(run).toMatchObject({ kind: 'apply', status: 'succeeded' });
    expect(site.read('web-1/etc/version')).toBe('1.10');
    expect(site.read('web-2/etc/version')).toBe('0644');
    expect(await site.json(words`host list --target env:prod`)).toMatchObject([
      { name: 'web-2', address: '127.0.0.1', user: 'deploy', status: 'compliant' },
    ]);
  });

  it('finds each property that drifted', async () => {
    site.write('web-1/etc/motd', 'one\n\x1b[2Jtwo\n');
    chmodSync(site.path('web-1/etc/motd'), 0o600);
    const { hosts } = await site.json(words`check`, 2);
    expect(hosts).toMatchObject([
      { name: 'web-1', status: 'drifted' },
      { name: 'web-2', status: 'compliant' },
    ]);
    const { differences } = resourceOf(hosts[0], 'motd');
    expect(differences.toSorted((a, b) => a.property.localeCompare(b.property))).toEqual([
      { property: 'content', expected: 'one\ntwo\n', actual: 'one\n\x1b[2Jtwo\n' },
      { property: 'mode', expected: '0644', actual: '0600' },
    ]);

    const [rows, text] = await Promise.all([site.json(words`drift`, 2), site.run(words`drift`, 2)]);
    expect(rows).toContainEqual(
      expect.objectContaining({
        host: 'web-1',
        configuration: 'web',
        resource: 'motd',
        type: 'Mooring/File',
        property: 'mode',
        expected: '0644',
        actual: '0600',
        since: expect.any(String),
      }),
    );
    expect(text.stdout).toContain('mode is "0600", should be "0644"');
    expect(text.stdout).toContain('- \\u001b[2Jtwo\n    + two');
    expect(text.stdout).not.toContain('\x1b');
  });

  it('fixes one property, then the rest, and tells the history', async () => {
    await site.run(words`apply --target web-1 --resource motd --property mode`, 2);
    expect(statSync(site.path('web-1/etc/motd')).mode & 0o777).toBe(0o644);
    expect(site.read('web-1/etc/motd')).toContain('\x1b');

    const { id } = await site.json(words`apply --target web-1`);
    const [drift, history] = await Promise.all([
      site.json(words`drift`),
      site.json(words`history --target web-1`),
    ]);
    expect(drift).toEqual([]);
    expect(history[0]).toMatchObject({
      kind: 'corrected',
      host: 'web-1',
      resource: 'motd',
      property: 'content',
      before: 'one\n\x1b[2Jtwo\n',
      after: 'one\ntwo\n',
      actor: expect.stringContaining('command line'),
      run: id,
    });
  });

  it('ends after a run during which garbage was collected', async () => {
    const collect = 'data:text/javascript,setInterval(gc, 100).unref()';
    const command = [process.execPath, '--expose-gc', '--import', collect, MOORING];
    expect((await site.run(words`check --target web-1`, 0, { command })).stdout).toContain(
      'compliant',
    );
  });

  it('gives all of a large result to a pipe', async () => {
    const content = 'a line of the file\n'.repeat(40_000);
    const large = documentOf([
      { name: 'large', type: 'Mooring/File', properties: { path: '/large', content } },
    ]);
    site.write('web-2/large', 'small\n');
    await site.run(words`push - --name large --target web-2`, 0, { input: large });
    const { hosts } = await site.json(words`check --configuration large`, 2);
    expect(resourceOf(hosts[0], 'large').differences[0].expected).toBe(content);
  });
});

describe('when something is wrong', () => {
  it('names the line of a bad document, and saves nothing', async () => {
    const file = site.write('bad.yaml', WEB.replace('mode:', 'mood:'));
    const { stdout, stderr } = await site.run(words`push ${file} --name web -o json`, 1);
    expect(stdout).toBe('');
    expect(stderr).toMatch(/bad\.yaml:7:\d+: error: .*mood/);
    expect(stderr).toContain('nothing was saved');
  });

  it('tells a wrong token and a selector that matches nothing', async () => {
    const [token, selector] = await Promise.all([
      site.run(words`drift`, 1, { env: { MOORING_TOKEN: 'wrong' } }),
      site.run(words`apply --target wbe-*`, 1),
    ]);
    expect(token.stderr).toContain('does not accept the token in MOORING_TOKEN');
    expect(selector.stderr).toContain('wbe-*');
  });

  it('goes on past a dead host, and holds one whose key changed until it is accepted', async () => {
    const old = await site.addSandbox('web-3', words`--tag web --var app.version=1.2.3`);
    await old.close();
    const { hosts } = await site.json(words`check --target web-1,web-3`, 1);
    expect(hosts).toMatchObject([
      { name: 'web-1', status: 'compliant' },
      { name: 'web-3', status: 'unreachable', error: expect.stringMatching(/refused/i) },
    ]);
    expect((await site.run(words`drift --target web-3`, [1, 2])).stderr).toContain(
      'Not known (unreachable): web-3',
    );

    const reborn = await site.startSandbox('web-3');
    const { fingerprint } = reborn.hostKey;
    await site.run(words`host set web-3 --port ${reborn.port}`);
    expect((await site.run(words`apply --target web-3`, 1)).stdout).toContain(fingerprint);
    expect(existsSync(site.path('web-3/etc/motd'))).toBe(false);

    await site.run(words`host accept-key web-3 --fingerprint ${fingerprint}`);
    await site.run(words`apply --target web-3`);
    expect(site.read('web-3/etc/version')).toBe('1.2.3');
  });
});
