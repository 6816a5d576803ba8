import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { nameOfFile, readTextFile, STDIN } from './files';
import { filesAt } from './tree';

const VARIABLE_FOLDERS = ['group_vars', 'host_vars'];
/** What Ansible itself passes over in an inventory folder, and documents. */
const IGNORED = /(^|\/)\.|(~|\.(bak|cfg|md|orig|pyc|retry|rst|swp|txt))$/i;

const isFolder = (file: string) => statSync(file, { throwIfNoEntry: false })?.isDirectory();

function filesIn(folder: string): string[] {
  return filesAt(folder)
    .filter((found) => !IGNORED.test(found.path))
    .map(({ file }) => file);
}

/** A folder stands for its files. An Ansible inventory brings the variables that lie beside it. */
function expand(given: string): string[] {
  if (given === STDIN) return [given];
  if (isFolder(given)) return filesIn(given);
  if (/\.[ct]sv$/i.test(given)) return [given];
  const beside = VARIABLE_FOLDERS.map((name) => path.join(path.dirname(given), name));
  return [given, ...beside.filter(isFolder).flatMap(filesIn)];
}

export async function readInventoryFiles(given: string[]) {
  const files = [];
  for (const file of new Set(given.flatMap(expand).map((each) => path.normalize(each)))) {
    files.push({ name: nameOfFile(file), text: await readTextFile(file) });
  }
  if (files.length === 0) throw new Error(`There are no files in ${given.join(', ')}.`);
  return files;
}

/** The private keys that an inventory names, under the paths by which it names them. */
export async function readNamedKeys(paths: string[]): Promise<Record<string, string>> {
  const read = async (named: string) => {
    const file = path.resolve(named.replace(/^(~|%d|\$HOME|\$\{HOME\})(?=\/)/, () => homedir()));
    return [named, await readTextFile(file)] as const;
  };
  return Object.fromEntries(await Promise.all(paths.map(read)));
}
