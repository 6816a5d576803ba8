import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { findAssets } from './assets';
import { readInventoryFiles } from './inventory';
import { filesAt } from './tree';

const scratch = fs.mkdtempSync(path.join(tmpdir(), 'mooring-tree-'));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

/** A folder with these files. A content of `-> target` makes a link. */
function folderWith(files: Record<string, string>): string {
  const folder = fs.mkdtempSync(path.join(scratch, 'f'));
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (content.startsWith('-> ')) fs.symlinkSync(content.slice(3), file);
    else fs.writeFileSync(file, content, { mode: name.endsWith('.sh') ? 0o755 : 0o644 });
  }
  return folder;
}

const documentWith = (...resources) =>
  JSON.stringify({
    $schema: 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json',
    resources: resources.map(([type, properties], index) => ({
      name: `r${index}`,
      type,
      properties,
    })),
  });

it('lists a tree, following links inside it and leaving out .git', () => {
  const folder = folderWith({ 'a/run.sh': '', 'a/.git/HEAD': '', 'a/same': '-> ../b', b: '' });
  expect(filesAt(folder, './a/')).toMatchObject([
    { path: 'a/run.sh', executable: true },
    { path: 'a/same', executable: false },
  ]);
});

it.each([
  [{ link: '-> ..' }, 'leads outside'],
  [{ 'a/link': '-> .' }, 'is a link to a folder that holds it'],
  [{ link: '-> nowhere' }, 'there is no such file'],
])('refuses %j', (files, message) => {
  expect(() => filesAt(folderWith(files))).toThrow(message);
});

it('finds the assets that a document and its includes name, and no others', async () => {
  const included = documentWith(['Mooring/File', { path: '/c', source: 'c.txt' }]);
  const folder = folderWith({
    'www/a': '',
    'www/b': '',
    'more.json': included,
    'c.txt': '',
    extra: '',
    unused: '',
  });
  const document = documentWith(
    ['Mooring/Directory', { path: '/www', source: 'www' }],
    ['Mooring/File', { path: '/a', source: 'www/a' }],
    ['Mooring/File', { path: '/on-host', source: '/etc/hostname' }],
    ['Microsoft.DSC/Include', { configurationFile: 'more.json' }],
  );
  const assets = await findAssets(path.join(folder, 'site.json'), document, ['extra']);
  expect(assets.map((asset) => asset.path).sort()).toEqual([
    'c.txt',
    'extra',
    'more.json',
    'www/a',
    'www/b',
  ]);
});

it('reads the variables beside an Ansible inventory, but not beside a spreadsheet', async () => {
  const folder = folderWith({
    hosts: '',
    'hosts.csv': '',
    'group_vars/web.yml': '',
    'group_vars/.web.swp': '',
  });
  const read = async (name) =>
    (await readInventoryFiles([path.join(folder, name)])).map((file) =>
      path.relative(folder, file.name),
    );
  expect(await read('hosts')).toEqual(['hosts', 'group_vars/web.yml']);
  expect(await read('hosts.csv')).toEqual(['hosts.csv']);
});
