import { basename } from 'node:path';
import { isJsonObject, type Json, type JsonObject, sameJson } from '@/lib/engine/json/values';
import type { Provider, ReadContext } from '@/lib/engine/resources/builtin';
import { type AccessProperties, observeAccess, planAccess } from '@/lib/engine/system/files/access';
import { lineEndingOf } from '@/lib/engine/system/files/lines';
import { withExisting } from '@/lib/engine/system/files/locate';
import { setAccess } from '@/lib/engine/system/files/operations';
import { editTextFile, readTextFile } from '@/lib/engine/system/files/text-file';
import { parseValidator, type Validator } from '@/lib/engine/system/files/validate';
import { messageOf } from '@/lib/engine/text/errors';
import type { KeyPath, OpenSettings, SettingsFile } from './format';

const FORMATS = {
  json: { names: /\.jsonc?$/, load: () => import('./formats/json') },
  yaml: { names: /\.ya?ml$/, load: () => import('./formats/yaml') },
  toml: { names: /\.toml$/, load: () => import('./formats/toml') },
  ini: { names: /\.(ini|cnf)$/, load: () => import('./formats/ini') },
  env: { names: /\.env$|^\.env\./, load: () => import('./formats/env') },
  sshd: { names: /^sshd_config$/, load: () => import('./formats/sshd') },
} satisfies Record<string, { names: RegExp; load(): Promise<{ open: OpenSettings }> }>;

export interface SettingsProperties extends AccessProperties {
  path: string;
  format?: keyof typeof FORMATS;
  values: JsonObject;
  validate?: Validator;
  _exist?: boolean;
}

interface Setting {
  key: string;
  path: KeyPath;
  value: Json;
}

/** The formats know only line feeds, with or without a carriage return. */
function withCarriageReturns(file: SettingsFile): SettingsFile {
  return {
    kindAt: (path) => file.kindAt?.(path),
    compare: (path, value) => file.compare(path, value),
    with: (path, value) => file.with(path, value).replaceAll('\n', '\r'),
  };
}

async function openFile(text: string, { path, format }: SettingsProperties, context: ReadContext) {
  const name = basename(path).toLowerCase();
  const chosen = format
    ? FORMATS[format]
    : Object.values(FORMATS).find((it) => it.names.test(name));
  if (!chosen) throw new Error(`Give the format of ${path}: ${Object.keys(FORMATS).join(', ')}.`);
  const { open } = await chosen.load();
  try {
    if (lineEndingOf(text) !== '\r') return await open(text, path, context);
    return withCarriageReturns(await open(text.replaceAll('\r', '\n'), path, context));
  } catch (error) {
    throw new Error(`Cannot read ${path}. ${messageOf(error)}`);
  }
}

function settingsIn({ values, _exist = true }: SettingsProperties): Setting[] {
  const leaves = (object: JsonObject, above: KeyPath): Setting[] =>
    Object.entries(object).flatMap(([name, value]) => {
      const path = [...above, name];
      if (isJsonObject(value) && Object.keys(value).length > 0) return leaves(value, path);
      return { key: `values.${path.join('.')}`, path, value: _exist ? value : null };
    });
  const settings = leaves(values, []);
  const keys = new Set<string>();
  for (const { key } of settings) {
    if (keys.has(key)) throw new Error(`${key} is given twice, with dots and nested.`);
    keys.add(key);
  }
  return settings;
}

/** `a.b` is one key, unless the file has no such key and does have a section `a`. */
function resolveDots(file: SettingsFile, [name, ...rest]: KeyPath, above: KeyPath = []): KeyPath {
  if (name === undefined) return above;
  const isLiteral = file.kindAt?.([...above, name]) !== undefined;
  for (const { index } of isLiteral ? [] : name.matchAll(/\./g)) {
    const section = [...above, name.slice(0, index)];
    if (file.kindAt?.(section) !== 'section') continue;
    return resolveDots(file, [name.slice(index + 1), ...rest], section);
  }
  return resolveDots(file, rest, [...above, name]);
}

export const provider: Provider<SettingsProperties> = {
  async read(properties, context) {
    const { path, validate, _exist = true } = properties;
    parseValidator(validate, context);
    const file = await openFile((await readTextFile(path, context)) ?? '', properties, context);
    const stats = await withExisting(path, context, { follow: true }, (entry) => entry?.stats);
    const { desired, actual } = await observeAccess(_exist ? properties : {}, stats, context);
    for (const setting of settingsIn(properties)) {
      const compared = file.compare(resolveDots(file, setting.path), setting.value);
      desired[setting.key] = compared.expected;
      actual[setting.key] = compared.actual;
    }
    return { desired, actual };
  },

  async change({ properties, mend }, context) {
    const { path, validate } = properties;
    const chosen = settingsIn(properties).filter(({ key }) => mend.has(key));
    // Before the content, so that a new secret never has the old, wider permissions.
    await withExisting(path, context, { follow: true }, async (file) => {
      if (!file?.stats) return;
      const access = await planAccess(properties, file.stats, context, (key) => mend.has(key));
      await setAccess(file, access, context);
    });
    if (chosen.length === 0) return;

    async function edit(original: string): Promise<string> {
      const before = await openFile(original, properties, context);
      let text = original;
      for (const { key, path: declaredPath, value } of chosen) {
        const keyPath = resolveDots(before, declaredPath);
        text = (await openFile(text, properties, context)).with(keyPath, value);
        const { expected, actual } = (await openFile(text, properties, context)).compare(
          keyPath,
          value,
        );
        if (!sameJson(expected, actual))
          throw new Error(`${key} cannot be written to ${path} so that it reads back the same.`);
      }
      return text;
    }
    const newFile = await planAccess(properties, 'file', context);
    await editTextFile(path, context, edit, { validate, newFile });
  },

  undo: 'files',
};
