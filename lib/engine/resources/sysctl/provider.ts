import { writeFile } from 'node:fs/promises';
import type { Observation, Provider, ReadContext } from '@/lib/engine/resources/builtin';
import { assertRoot } from '@/lib/engine/system/privileges';
import { readOptional } from '@/lib/engine/system/read-optional';
import { codeOf, messageOf } from '@/lib/engine/text/errors';
import {
  bootSettings,
  canonicalValue,
  OWN_FILE,
  parameterPath,
  saveSetting,
} from './boot-settings';
import type { SysctlProperties } from './definition';

const CAUSES: Record<string, string> = {
  ENOENT: 'this kernel has no such parameter. Is its module loaded?',
  EISDIR: 'it is a group of parameters.',
  EINVAL: 'the kernel refused the value.',
  EROFS: 'it is read-only here, as in a container.',
  EACCES: 'permission denied.',
  EPERM: 'permission denied.',
};

function explain(verb: string, name: string) {
  return (error: unknown): never => {
    throw new Error(`Cannot ${verb} ${name}: ${CAUSES[codeOf(error) ?? ''] ?? messageOf(error)}`);
  };
}

const procPath = (name: string) => `/proc/sys/${parameterPath(name)}`;

async function readLive(name: string): Promise<string | null> {
  const text = await readOptional(procPath(name)).catch(explain('read', name));
  return text === undefined ? null : canonicalValue(text);
}

function writeLive(name: string, value: string): Promise<void> {
  return writeFile(procPath(name), `${value}\n`, { flag: 'r+' }).catch(explain('set', name));
}

async function ownValue(name: string, context: ReadContext): Promise<string | null> {
  const settings = await bootSettings(name, context);
  return settings.findLast(({ file }) => file === OWN_FILE)?.value ?? null;
}

function declaredValue({ value }: SysctlProperties): string {
  if (value === undefined) throw new Error('Give a value, or _exist: false.');
  return canonicalValue(value);
}

export const provider: Provider<SysctlProperties> = {
  async read(properties, context): Promise<Observation> {
    const { name, persistent = true, _exist = true } = properties;
    if (!_exist) {
      return { desired: { _exist }, actual: { _exist: (await ownValue(name, context)) !== null } };
    }
    const value = declaredValue(properties);
    const live = await readLive(name);
    const atBoot = (await bootSettings(name, context)).at(-1);
    if (live === null) context.note(`This kernel has no parameter ${name}.`);
    if (persistent && atBoot && atBoot.value !== value) {
      context.note(`At boot, ${atBoot.file} sets it to "${atBoot.value}".`);
    }
    return {
      desired: { value, ...(persistent && { persistent }) },
      // A host that has another value now and at boot differs in its value alone.
      actual: {
        value: live,
        persistent: atBoot !== undefined && [value, live].includes(atBoot.value),
      },
    };
  },

  async change({ properties, actual, mend }, context) {
    const { name, persistent = true, _exist = true } = properties;
    assertRoot('set kernel parameters');
    if (!_exist) return saveSetting(name, undefined, context);
    const value = declaredValue(properties);
    // The kernel goes first, so that a value which it refuses is never saved.
    if (mend.has('value')) await writeLive(name, value);
    const atBoot = (await bootSettings(name, context)).at(-1);
    const savesToo = persistent && (mend.has('persistent') || actual.persistent === true);
    if (savesToo && atBoot?.value !== value) await saveSetting(name, value, context);
  },

  undo: {
    async snapshot({ name }, context) {
      return { value: await readLive(name), persistent: await ownValue(name, context) };
    },
    async restore({ identity: { name }, restore: { value, persistent } }, context) {
      if (typeof value === 'string') await writeLive(name, value);
      if (persistent === undefined) return;
      await saveSetting(name, persistent === null ? undefined : String(persistent), context);
    },
  },

  async capture({ name }, context) {
    const value = await readLive(name);
    if (value === null) throw new Error(`This kernel has no parameter ${name}.`);
    const atBoot = (await bootSettings(name, context)).at(-1);
    return atBoot?.value === value ? { name, value } : { name, value, persistent: false };
  },
};
