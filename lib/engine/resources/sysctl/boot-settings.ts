import type { ReadContext } from '@/lib/engine/resources/builtin';
import { Lines } from '@/lib/engine/system/files/lines';
import { runsSystemd } from '@/lib/engine/system/init';
import { listOptional, readOptional } from '@/lib/engine/system/read-optional';
import { editSharedFile } from '@/lib/engine/system/shared-file';

/** The last file by name wins, and Debian links /etc/sysctl.conf in as 99-sysctl.conf. */
export const OWN_FILE = '/etc/sysctl.d/99-zz-mooring.conf';

/** A file in an earlier folder hides one of the same name in a later folder. */
const FOLDERS = ['/etc', '/run', '/usr/local/lib', '/usr/lib', '/lib'].map(
  (parent) => `${parent}/sysctl.d`,
);

interface Setting {
  /** Below /proc/sys. */
  path: string;
  value: string;
}

/** As in sysctl.d(5): if the first separator is a dot, dots and slashes change places. */
export function parameterPath(name: string): string {
  if (/^[^.]*\//.test(name)) return name;
  return name.replace(/[./]/g, (separator) => (separator === '.' ? '/' : '.'));
}

export function canonicalValue(value: string | number): string {
  return String(value).trim().replace(/\s+/g, ' ');
}

function parseSetting(line: string): Setting | undefined {
  const [, name, value = ''] = /^\s*-?([^#;=\s]+)\s*=(.*)/.exec(line) ?? [];
  return name ? { path: parameterPath(name), value: canonicalValue(value) } : undefined;
}

async function filesInBootOrder(): Promise<string[]> {
  const paths = new Map<string, string>();
  for (const folder of FOLDERS.toReversed()) {
    const names = await listOptional(folder);
    for (const name of names) if (name.endsWith('.conf')) paths.set(name, `${folder}/${name}`);
  }
  const files = [...paths.keys()].sort().flatMap((name) => paths.get(name) ?? []);
  return runsSystemd() ? files : [...files, '/etc/sysctl.conf'];
}

/** Every line that sets the parameter at boot. The last one counts. */
export async function bootSettings(name: string, context: ReadContext) {
  const settings = await context.shared('sysctl:boot', async () => {
    const found: (Setting & { file: string })[] = [];
    for (const file of await filesInBootOrder()) {
      for (const line of ((await readOptional(file)) ?? '').split('\n')) {
        const setting = parseSetting(line);
        if (setting) found.push({ ...setting, file });
      }
    }
    return found;
  });
  return settings.filter(({ path }) => path === parameterPath(name));
}

/** Sets Mooring's own line for the parameter, or removes it. */
export function saveSetting(name: string, value: string | undefined, context: ReadContext) {
  return editSharedFile(OWN_FILE, context, (text) => {
    const lines = new Lines(text || '# Written by Mooring, for Mooring/Sysctl.\n');
    const old = lines.indexesWhere((line) => parseSetting(line)?.path === parameterPath(name));
    lines.remove(old);
    // Some parameters reset others, so a line keeps its place.
    if (value !== undefined) lines.insert(old[0] ?? lines.all.length, `${name} = ${value}`);
    return lines.toString();
  });
}
