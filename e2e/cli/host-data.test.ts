import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { documentOf, Site, words } from './support';

const site = new Site();

const APP = documentOf(
  [
    {
      name: 'settings',
      type: 'Mooring/File',
      properties: {
        path: '/etc/app.conf',
        source: 'files/app.conf',
        variables: { app: "[parameters('app')]" },
        mode: '0640',
      },
    },
    { name: '=banner', type: 'Mooring/File', properties: { path: '/etc/motd', content: 'hello' } },
  ],
  { parameters: { app: { type: 'object' } } },
);

describe('an inventory', () => {
  const importing = () =>
    words`--user deploy --key-file ${site.write('key', site.key.privateKey)} --env prod`;

  it('is refused whole for one bad row, which it names', async () => {
    const file = site.write('bad.csv', 'name,address,port\na,127.0.0.1,2\nb,127.0.0.1,high\n');
    expect((await site.run(words`host import ${file}`, 1)).stderr).toMatch(/bad\.csv:3: error/);
    expect(await site.json(words`host list`)).toEqual([]);
  });

  it('is previewed, imported with its keys, and imported again without doubles', async () => {
    const { port } = await site.startSandbox('app-1');
    const text = `\uFEFFName;Address;Port;Tags\r\napp-1;127.0.0.1;${port};web\r\n`;
    const file = site.write('hosts.csv', Buffer.from(text, 'utf16le'));
    const host = { name: 'app-1', address: '127.0.0.1', port, user: 'deploy', tags: ['web'] };

    const dry = await site.json(words`host import ${file} ${importing()} --dry-run`);
    expect(dry).toMatchObject([{ ...host, action: 'add', status: 'unchecked' }]);
    const first = await site.json(words`host import ${file} ${importing()} --accept-new`);
    expect(first).toMatchObject([{ ...host, action: 'add', keyConfirmed: true }]);
    const again = await site.json(words`host import ${file} ${importing()}`);
    expect(again).toMatchObject([{ ...host, action: 'unchanged' }]);
  });
});

describe('host data', () => {
  it('feeds a template that is pushed with its document, and tells where values come from', async () => {
    await site.run(words`env set base --var app.port=80 --var app.name=shop`);
    await Promise.all([
      site.run(words`env set prod --parent base`),
      site.run(words`tag set web --var app.port=8080`),
    ]);
    site.write('repo/files/app.conf', '{{ app.name }}:{{ app.port }} {{ app.version }}\n');
    await site.run(
      words`push ${site.write('repo/app.json', APP)} --name app --param app.version=1.10`,
    );
    await site.run(words`apply`);
    expect(site.read('app-1/etc/app.conf')).toBe('shop:8080 1.10\n');

    const [values, document] = await Promise.all([
      site.run(words`host vars app-1`),
      site.json(words`host document app-1`),
    ]);
    expect(values.stdout).toMatch(/app\.port +8080 +tag web +80 \(environment base\)/);
    expect(document.resources[0].properties.variables.app.version).toBe('1.10');
  });
});

describe('answers to drift', () => {
  it('waives it, so that a fix leaves it alone, and then accepts it', async () => {
    site.write('app-1/etc/motd', 'goodbye');
    const before = new Date().toISOString();
    await site.run(words`check`, 2);
    const comparison = await site.run(words`host compare app-1 --at ${before}`, 2);
    expect(comparison.stdout).toContain('content: "hello" → "goodbye"');

    await site.run(words`waive --resource =banner --reason ${'a trial'} --until 1d`);
    await site.run(words`apply`);
    expect(site.read('app-1/etc/motd')).toBe('goodbye');

    await site.run(words`unwaive --target app-1`);
    const { stdout } = await site.run(words`accept --resource =banner --as revision`);
    expect(stdout).toMatch(/\+ +"content": "goodbye"/);
    await site.run(words`check`);
  });

  it('undoes a fix, but not over a later edit unless told to', async () => {
    site.write('app-1/etc/motd', 'first edit');
    const { id } = await site.json(words`apply`);
    site.write('app-1/etc/motd', 'second edit');

    const refused = await site.run(words`undo ${id}`, 1);
    expect(refused.stderr).toMatch(/Changed again since.*=banner on app-1/);
    expect(site.read('app-1/etc/motd')).toBe('second edit');

    expect(await site.json(words`undo ${id} --overwrite`)).toMatchObject({ kind: 'undo' });
    expect(site.read('app-1/etc/motd')).toBe('first edit');
  });

  it('exports history whose cells stay text', async () => {
    const { stdout } = await site.run(words`history --kind undone --since 1h -o csv`);
    expect(parse(stdout, { bom: true, columns: true })).toMatchObject([
      { host: 'app-1', resource: "'=banner", after: '"first edit"' },
    ]);
  });
});

it('captures a document that then checks as compliant', async () => {
  site.write('app-1/etc/found.conf', 'found: here\r\n');
  const { stdout } = await site.run(words`capture app-1 --file /etc/found.conf`);
  expect(stdout).toContain('found: here');
  await site.run(words`push - --name found`, 0, { input: stdout });
  await site.run(words`check --configuration found`);
});
