import type { Observation, Provider } from '@/lib/engine/resources/builtin';
import { open } from '@/lib/engine/resources/settings/formats/env';
import { editTextFile, readTextFile } from '@/lib/engine/system/files/text-file';

const FILE = '/etc/environment';
/** A PATH in this file replaces the built-in one, so a new one has to start from that. */
const USUAL_PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';

export interface EnvironmentProperties {
  name: string;
  value?: string | number | boolean;
  path?: boolean;
  _exist?: boolean;
}

function currentValue(text: string, name: string): string | undefined {
  const { actual } = open(text).compare([name], null);
  return typeof actual === 'string' ? actual : undefined;
}

/** pam_env, which reads the file, knows no escapes and takes every `#` for a comment. */
function declaredValue({ name, value }: EnvironmentProperties): string | undefined {
  if (!/^[A-Za-z_]\w*$/.test(name)) throw new Error(`"${name}" cannot be the name of a variable.`);
  if (value === undefined) return undefined;
  const text = String(value);
  if (/[#\r\n\0]/.test(text) || (text.includes("'") && /[\\"$`]/.test(text))) {
    throw new Error(
      `${FILE} cannot hold a value with # or a line break, or with both ' and one of " $ \` \\.`,
    );
  }
  return text;
}

const entriesOf = (list = '') => list.split(':').filter((entry) => entry !== '');
const sameEntry = (left: string, right: string) =>
  left.replace(/\/+$/, '') === right.replace(/\/+$/, '');
const isAmong = (entries: string[], entry: string) => entries.some((it) => sameEntry(it, entry));

/** What the variable should become; null removes it. */
function nextValue(current: string | undefined, properties: EnvironmentProperties): string | null {
  const { name, path, _exist = true } = properties;
  const value = declaredValue(properties);
  if (!path || value === undefined) return _exist ? (value ?? current ?? '') : null;
  const declared = entriesOf(value);
  const present = entriesOf(current ?? (name === 'PATH' ? USUAL_PATH : ''));
  if (!_exist) return present.filter((entry) => !isAmong(declared, entry)).join(':') || null;
  return [...present, ...declared.filter((entry) => !isAmong(present, entry))].join(':');
}

export const provider: Provider<EnvironmentProperties> = {
  async read(properties, context): Promise<Observation> {
    const { name, path, _exist = true } = properties;
    const value = declaredValue(properties);
    const current = currentValue((await readTextFile(FILE, context)) ?? '', name);
    const desired: Observation['desired'] = value === undefined ? { _exist } : { value, _exist };
    if (current === undefined) return { desired, actual: { _exist: false } };
    if (!path || value === undefined) return { desired, actual: { value: current, _exist: true } };
    const found = entriesOf(value).map((entry) => isAmong(entriesOf(current), entry));
    const actual = { value: found.every(Boolean) ? value : current };
    return { desired, actual: { ...actual, _exist: _exist || found.some(Boolean) } };
  },

  change: ({ properties }, context) =>
    editTextFile(FILE, context, (text) => {
      const { name } = properties;
      return open(text).with([name], nextValue(currentValue(text, name), properties));
    }),

  undo: 'files',

  async capture({ name }, context) {
    const value = currentValue((await readTextFile(FILE, context)) ?? '', name);
    if (value === undefined) throw new Error(`${FILE} has no variable ${name}.`);
    return { name, value };
  },
};
