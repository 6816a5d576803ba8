import type { Observation, Provider, ReadContext } from '@/lib/engine/resources/builtin';
import { findUser } from '@/lib/engine/system/accounts';
import { commandFailure, type CommandResult, tailOf } from '@/lib/engine/system/run-command';
import type { ScriptProperties } from './definition';
import { runScript } from './run-script';

function noteOutput(script: string, { stdout, stderr }: CommandResult, context: ReadContext) {
  const output = tailOf(`${stdout}\n${stderr}`);
  if (output) context.note(`${script}: ${output}`);
}

/** What the scripts need may be made by an earlier instance, which a preview does not run. */
async function lacksUser({ user }: ScriptProperties, context: ReadContext): Promise<boolean> {
  if (user === undefined || (await findUser(user, context))) return false;
  context.note(`There is no user "${user}" to run as.`);
  return true;
}

async function read(properties: ScriptProperties, context: ReadContext): Promise<Observation> {
  const { getScript, testScript, setScript } = properties;
  if ((getScript ?? testScript ?? setScript) === undefined) {
    throw new Error('Give a testScript, a setScript or a getScript.');
  }
  const desired: Observation['desired'] = testScript === undefined ? {} : { testScript: 'passes' };
  if (await lacksUser(properties, context))
    return { desired, actual: { testScript: 'cannot run' } };

  const actual: Observation['actual'] = {};
  if (getScript !== undefined) {
    const result = await runScript(getScript, properties, context);
    actual.result = result.stdout.trim();
    noteOutput('getScript', result, context);
  }
  if (testScript !== undefined) {
    const result = await runScript(testScript, properties, context);
    actual.testScript = result.exitCode === 0 ? 'passes' : 'fails';
    if (result.exitCode !== 0) noteOutput('testScript', result, context);
  }
  return { desired, actual };
}

async function runSetScript(properties: ScriptProperties, context: ReadContext): Promise<void> {
  if (properties.setScript === undefined) throw new Error('There is no setScript to run.');
  const result = await runScript(properties.setScript, properties, context);
  if (result.exitCode !== 0) throw commandFailure('setScript', result);
  noteOutput('setScript', result, context);
}

export const provider: Provider<ScriptProperties> = {
  read,
  change: ({ properties }, context) => runSetScript(properties, context),
};
