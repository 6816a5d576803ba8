import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { sameJson } from '@/lib/engine/json/values';
import { readLimits } from '@/lib/engine/protocol/limits';
import type { Observation, Provider, ReadContext } from '@/lib/engine/resources/builtin';

export const IS_ROOT = process.geteuid?.() === 0;
/** An id that needs no account. */
export const OTHER_UID = 54321;

function driftIn({ desired, actual }: Observation) {
  const [wanted, exists] = [desired._exist ?? true, actual._exist ?? true];
  if (wanted !== exists) return { _exist: { expected: wanted, actual: exists } };
  if (!wanted) return {};
  const keys = Object.keys(desired).filter((key) => key !== '_exist');
  const differing = keys.filter((key) => !sameJson(desired[key]!, actual[key] ?? null));
  return Object.fromEntries(
    differing.map((key) => [key, { expected: desired[key], actual: actual[key] ?? null }]),
  );
}

/** Drives a provider as the engine does, in a folder that is removed after the test. */
export function scratchHost<Properties>(
  provider: Provider<Properties>,
  { sandbox = false, ...overrides }: Partial<ReadContext> & { sandbox?: boolean } = {},
) {
  const base = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'mooring-test-')));
  onTestFinished(() => fs.rmSync(base, { recursive: true, force: true }));
  const folder = join(base, 'host');
  fs.mkdirSync(folder);
  const notes: string[] = [];
  const context: ReadContext = {
    signal: new AbortController().signal,
    limits: readLimits({}),
    root: sandbox ? folder : undefined,
    stateDirectory: join(base, 'state'),
    shared: (_key, read) => read(),
    note: (text) => notes.push(text),
    ...overrides,
  };
  const path = (name: string) => join(folder, name);
  const observe = (properties: Properties) => provider.read(properties, context, [properties]);
  const drift = async (properties: Properties) => driftIn(await observe(properties));

  return {
    context,
    notes,
    path,
    drift,
    /** Mends `only`, or all drift, and gives the drift that is left. */
    async apply(properties: Properties, only?: string[]) {
      const observation = await observe(properties);
      const mend = new Set(only ?? Object.keys(driftIn(observation)));
      if (mend.size > 0) await provider.change({ ...observation, properties, mend }, context);
      return drift(properties);
    },
    write(name: string, content: string | Uint8Array, mode = 0o644) {
      fs.mkdirSync(dirname(path(name)), { recursive: true });
      fs.writeFileSync(path(name), content);
      fs.chmodSync(path(name), mode);
      return path(name);
    },
    read: (name: string) => fs.readFileSync(path(name), 'utf8'),
    mode: (name: string) => (fs.statSync(path(name)).mode & 0o7777).toString(8),
    list: (name = '') => fs.readdirSync(path(name), { recursive: true }).sort(),
  };
}
