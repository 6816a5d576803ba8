import { chmod, chown, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { identityOf, withVariables } from '@/lib/engine/system/run-as';
import { type CommandResult, runCommand } from '@/lib/engine/system/run-command';
import { messageOf } from '@/lib/engine/text/errors';
import type { ScriptProperties } from './definition';
import { parseScript } from './script-text';

/** Memory comes before disk, since a script's text may hold a secret. */
async function writeScript(text: string): Promise<{ folder: string; path: string }> {
  const causes: string[] = [];
  for (const parent of ['/run', '/dev/shm', tmpdir()]) {
    let folder: string | undefined;
    try {
      folder = await mkdtemp(join(parent, 'mooring-script-'));
      const path = join(folder, 'script');
      await writeFile(path, text, { mode: 0o400, flag: 'wx' });
      return { folder, path };
    } catch (error) {
      if (folder) await rm(folder, { recursive: true, force: true });
      causes.push(messageOf(error));
    }
  }
  throw new Error(`There is nowhere to write the script: ${causes.join('; ')}`);
}

/** The interpreter is started directly, so a `noexec` folder does not matter. */
export async function runScript(
  source: string,
  properties: ScriptProperties,
  context: ReadContext,
): Promise<CommandResult> {
  const { interpreter, text } = parseScript(source);
  const { uid, prefix, options } = await identityOf(properties, context);
  const { folder, path } = await writeScript(text);
  try {
    if (uid !== undefined) {
      await chown(path, uid, -1);
      await chmod(folder, 0o711);
    }
    const [command = '', ...args] = [...prefix, ...interpreter, path];
    const { exitCode, stdout, stderr } = await runCommand(command, args, context, {
      ...withVariables(options, properties.env),
      cwd: properties.workingDirectory ?? options.cwd ?? '/',
      keepLocale: true,
    });
    // The random folder name would make every run's messages differ.
    return { exitCode, stdout, stderr: stderr.replaceAll(path, 'script') };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
