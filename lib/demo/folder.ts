import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { codeOf, messageOf } from '@/lib/engine/text/errors';
import { prepareDataFolder, writePrivateFile } from '@/lib/server/data-folder';
import { generateKeyPair } from '@/lib/ssh';

const STATE_FILE = 'demo.json';

const stateShape = z.object({
  /** Opens every sandbox host. */
  key: z.object({ privateKey: z.string(), publicKey: z.string() }),
  hosts: z.record(z.string(), z.object({ hostKey: z.string(), port: z.int() })),
  /** False until the whole story has been played, so that an interrupted start plays it again. */
  isFilled: z.boolean(),
});

export type DemoState = z.infer<typeof stateShape>;

/** What stands for `/` on a host. */
export const hostRoot = (folder: string, host: string) => path.join(folder, 'hosts', host);

export function saveState(folder: string, state: DemoState): void {
  writePrivateFile(path.join(folder, STATE_FILE), JSON.stringify(state), { replace: true });
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).filter((name) => name !== 'lost+found');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw new Error(`Cannot use ${folder} for the demo: ${messageOf(error)}.`);
  }
}

function readState(folder: string): DemoState {
  const file = path.join(folder, STATE_FILE);
  try {
    return stateShape.parse(JSON.parse(fs.readFileSync(file, 'utf8')));
  } catch (cause) {
    throw new Error(`${file} is not a demo's record. Choose an empty folder with --data-dir.`, {
      cause,
    });
  }
}

/** Opens the demo's folder, or makes one. It signs anyone in as admin, so it takes no other. */
export function openDemoFolder(folder: string): DemoState {
  const names = namesIn(folder);
  if (names.includes(STATE_FILE)) return readState(folder);
  if (names.length > 0) {
    throw new Error(
      `${folder} holds other data, which the demo must not touch. ` +
        'Choose an empty folder with --data-dir.',
    );
  }
  prepareDataFolder(folder);
  const { privateKey, publicKey } = generateKeyPair('mooring-demo');
  const state = { key: { privateKey, publicKey }, hosts: {}, isFilled: false };
  saveState(folder, state);
  return state;
}
