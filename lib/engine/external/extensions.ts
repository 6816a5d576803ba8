import { extname, resolve } from 'node:path';
import { evaluateText } from '@/lib/engine/expressions/evaluate';
import { hostAccess } from '@/lib/engine/run/host-access';
import type { Run } from '@/lib/engine/run/types';
import { messageOf } from '@/lib/engine/text/errors';
import { stringify } from '@/lib/engine/values/convert';
import { scanFolders } from './discover';
import { invokeAlone } from './invoke';

/** Asks every secret extension. Those that know the secret must agree. */
export async function fetchSecret(
  name: string,
  vault: string | undefined,
  run: Run,
): Promise<string> {
  const answers = new Set<string>();
  const faults: string[] = [];
  for (const owner of (await scanFolders(run)).extensions) {
    const method = owner.manifest.secret;
    if (!method) continue;
    try {
      const output = await invokeAlone(
        { owner, operation: 'secret', method, values: { name, vault } },
        run,
      );
      const secret = output.stdout.replace(/\r?\n$/, '');
      if (secret.includes('\n')) throw output.fault('printed more than one line.');
      if (secret !== '') answers.add(secret);
    } catch (error) {
      faults.push(messageOf(error));
      run.log('warn', messageOf(error));
    }
  }
  const [secret, another] = answers;
  if (another !== undefined)
    throw new Error(`extensions give different values for "${name}". Name a vault`);
  if (secret === undefined)
    throw new Error([`there is no secret named "${name}".`, ...faults].join(' '));
  return secret;
}

/** The text that an import extension makes of a file, or undefined when none takes its kind. */
export async function importFile(
  file: string,
  operation: 'import' | 'importParameters',
  run: Run,
): Promise<string | undefined> {
  for (const owner of (await scanFolders(run)).extensions) {
    const method = owner.manifest[operation];
    if (!method?.fileExtensions.includes(extname(file).slice(1))) continue;
    const { stdout } = await invokeAlone(
      { owner, operation, method, values: { file: resolve(file) } },
      run,
    );
    if (method.output === undefined) return stdout;
    const result = evaluateText(method.output, {
      limits: run.limits,
      host: hostAccess(run, undefined),
      stdout,
    });
    return typeof result === 'string' ? result : stringify(result);
  }
  return undefined;
}
