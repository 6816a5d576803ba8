import { limitVariable, readLimits } from '@/lib/engine/protocol/limits';
import { normaliseText } from '@/lib/engine/text/decode';
import { readIni } from './ansible/ini';
import { AnsibleModel } from './ansible/model';
import { resolveAnsible } from './ansible/resolve';
import { readVariablesFile, readYaml } from './ansible/yaml';
import { readCsv } from './csv/read';
import { detectFormat, type Format } from './detect';
import { checkHost, meaningfulLines } from './fields';
import { jumpHostsFirst, linkJumpHosts } from './jumps';
import { readSshConfigs } from './openssh/config';
import { applyKnownHosts } from './openssh/known-hosts';
import { BadEntry, Problems, quoted } from './problems';
import type { DraftHost, Inventory, InventoryFile, InventoryHost } from './types';

export type { Inventory, InventoryFile, InventoryHost, InventoryProblem } from './types';

function admit({ name, text }: InventoryFile): InventoryFile & { format?: Format } {
  const { documentBytes } = readLimits();
  if (Buffer.byteLength(text) > documentBytes) {
    const variable = limitVariable('documentBytes');
    throw new BadEntry(
      `The file is larger than the limit of ${documentBytes} bytes (${variable}).`,
    );
  }
  // DOS tools end a text file with Ctrl-Z.
  const file = { name, text: normaliseText(text).replace('\x1a', '') };
  if (file.text.includes('\0')) {
    throw new BadEntry('This is not a text file. Save a workbook as CSV first.');
  }
  if (file.text.includes('PRIVATE KEY-----') && file.text.trimStart().startsWith('-----BEGIN')) {
    throw new BadEntry('This is a private key, not an inventory.');
  }
  return meaningfulLines(file).length === 0 ? file : { ...file, format: detectFormat(file) };
}

/** What UTF-8 looks like after one stray byte made the whole file count as Windows-1252. */
function warnOfGarbledText({ name, text }: InventoryFile, problems: Problems): void {
  const offset = text.search(/Ã[\u00A1-\u00BF]|\uFFFD/);
  if (offset < 0) return;
  const line = text.slice(0, offset).split('\n').length;
  problems.warn({ file: name, line }, `${name} seems to mix encodings. Save it as UTF-8.`);
}

function finish({ hops: _hops, hostKeyAlias: _alias, ...host }: DraftHost): InventoryHost {
  return host;
}

function withoutRepeats(hosts: DraftHost[], problems: Problems): DraftHost[] {
  const byName = new Map<string, DraftHost>();
  const content = (host: DraftHost) => JSON.stringify({ ...host, file: '', line: 0 });
  for (const host of hosts) {
    const first = byName.get(host.name);
    if (!first) {
      byName.set(host.name, host);
      continue;
    }
    const repeat = `${quoted(host.name)} is already on line ${first.line} of ${first.file}`;
    if (content(first) === content(host)) problems.warn(host, `${repeat}.`);
    else problems.error(host, `${repeat}, with other settings.`);
  }
  return [...byName.values()];
}

/** Reads hosts from files of any known format. It throws nothing: faults are in `problems`. */
export function readInventory(given: InventoryFile[]): Inventory {
  const problems = new Problems();
  const files = given.flatMap(
    (file) => problems.at({ file: file.name, line: 1 }, () => admit(file)) ?? [],
  );
  for (const file of files) warnOfGarbledText(file, problems);
  const filesIn = (wanted: Format) => files.filter(({ format }) => format === wanted);

  const model = new AnsibleModel();
  for (const file of files) {
    if (file.format === 'ini') readIni(file, model, problems);
    if (file.format === 'yaml') readYaml(file, model, problems);
  }
  for (const file of filesIn('variables')) readVariablesFile(file, model, problems);
  const ansible = resolveAnsible(model, problems);

  const listed = [
    ...ansible.hosts,
    ...filesIn('csv').flatMap((file) => readCsv(file, problems)),
    ...readSshConfigs(filesIn('ssh-config'), problems),
  ];
  const linked = linkJumpHosts(withoutRepeats(listed, problems), problems);
  const hosts = jumpHostsFirst(linked, problems).filter((host) =>
    problems.at(host, () => {
      checkHost(host);
      return true;
    }),
  );
  applyKnownHosts(hosts, filesIn('known-hosts'), problems);

  if (hosts.length === 0 && !problems.hasErrors) {
    const onlyKeys = filesIn('known-hosts').length > 0;
    const hint = onlyKeys ? ' known_hosts gives only keys: import it with an inventory.' : '';
    problems.error({ file: given[0]?.name ?? '', line: 1 }, `No hosts were found.${hint}`);
  }
  return {
    hosts: hosts.map(finish),
    tagVariables: ansible.tagVariables,
    problems: problems.list(),
  };
}
