import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { parse } from 'yaml';
import { mooring, ROOT, scratchFolder } from '@/e2e/support/server';

let cwd = '';
beforeEach(() => {
  cwd = scratchFolder();
  cpSync(path.join(ROOT, 'lib/importers/classic/fixtures'), cwd, { recursive: true });
});
afterEach(() => rmSync(cwd, { recursive: true }));

const run = (line: string, input?: string) =>
  mooring(['import', ...line.split(' ')], { cwd, input });
const write = (name: string, text: string) => writeFileSync(path.join(cwd, name), text);

it('finds the data that a script names, and prints JSON without any password', async () => {
  const { code, stdout, stderr } = await run('shop.ps1 -o json');
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(JSON.parse(stdout)).toMatchObject({
    documents: [{ node: 'web-1', settings: { mode: 'auto-correct', intervalSeconds: 1200 } }],
    hosts: [{ name: 'web-1', data: { Port: 8079 } }, { name: 'db-1' }],
    problems: [],
    secrets: [{ name: 'AccountPassword' }],
  });
  expect(stdout).not.toContain('shopsalt');
});

it('prints a document alone on standard output, and the rest on standard error', async () => {
  const { stdout, stderr } = await run(
    '- --keep-types',
    readFileSync(path.join(cwd, 'node.mof'), 'utf8'),
  );
  expect(parse(stdout).resources.map(({ type }) => type)).toEqual(['nx/nxFile', 'Acme/Share']);
  expect(stderr).toContain('"mooring secret set NAME": ops-password.');
  expect(stdout + stderr).not.toContain('hunter');
});

it('exits 2 with the line of an error, and 0 once --param mends it', async () => {
  write('a.ps1', 'Configuration A {\n  Log b { Message = Get-Date }\n}');
  const failed = await run('a.ps1');
  expect(failed).toMatchObject({ code: 2, stderr: expect.stringContaining('a.ps1:2: error: ') });
  const mended = await run('a.ps1 --param b.Message=a=b');
  expect(mended.code).toBe(0);
  expect(parse(mended.stdout).resources[0].properties).toEqual({ message: 'a=b' });
});

it('writes inside --out whatever a node is called, and replaces no edited file', async () => {
  write('a.ps1', "Configuration A { Node '../up', 'b' { Log c { Message = 1 } } }");
  expect((await run('a.ps1 --out out')).code).toBe(0);
  expect(readdirSync(path.join(cwd, 'out'))).toEqual(['_up.dsc.yaml', 'b.dsc.yaml']);
  write('out/b.dsc.yaml', 'edited');
  expect(await run('a.ps1 --out out')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('exists and differs'),
  });
  expect(readFileSync(path.join(cwd, 'out/b.dsc.yaml'), 'utf8')).toBe('edited');
});

it('lets a script read its own folder and no other', async () => {
  mkdirSync(path.join(cwd, 'site'));
  write('site/inside.txt', 'near');
  write('outside.txt', 'far away');
  symlinkSync('../outside.txt', path.join(cwd, 'site/link.txt'));
  const paths = ['inside.txt', '../outside.txt', 'link.txt', path.join(cwd, 'outside.txt')];
  const logs = paths.map((name, index) => `Log m${index} { Message = Get-Content '${name}' }`);
  write('site/a.ps1', `Configuration A {\n${logs.join('\n')} }`);
  const { stdout } = await run('site/a.ps1 -o json');
  expect(JSON.parse(stdout).problems.map(({ line }) => line)).toEqual([3, 4, 5]);
  expect(stdout).toContain('near');
  expect(stdout).not.toContain('far away');
});

it('exits 1 for a file that is not there', async () => {
  expect(await run('gone.ps1')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no such file'),
  });
});
