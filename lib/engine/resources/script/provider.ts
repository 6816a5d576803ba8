import type { Observation, Provider, ReadContext } from '@/lib/engine/resources/builtin';
import { findGroup, findUser } from '@/lib/engine/system/accounts';
import { commandFailure, type CommandResult, tailOf } from '@/lib/engine/system/run-command';
import { codeOf, messageOf } from '@/lib/engine/text/errors';
import type { ScriptProperties } from './definition';
import { runScript } from './run-script';

function noteOutput(script: string, { stdout, stderr }: CommandResult, context: ReadContext) {
  const output = tailOf(`${stdout}\n${stderr}`);
  if (output) context.note(`${script}: ${output}`);
}

async function missingAccount({ user, group }: ScriptProperties, context: ReadContext) {
  if (user !== undefined && !(await findUser(user, context))) return `user "${user}"`;
  if (typeof group === 'string' && !(await findGroup(group, context))) return `group "${group}"`;
  return undefined;
}

async function runReadingScripts(properties: ScriptProperties, context: ReadContext) {
  const { getScript, testScript } = properties;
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
  return actual;
}

async function read(properties: ScriptProperties, context: ReadContext): Promise<Observation> {
  const { getScript, testScript, setScript } = properties;
  if ((getScript ?? testScript ?? setScript) === undefined) {
    throw new Error('Give a testScript, a setScript or a getScript.');
  }
  const desired: Observation['desired'] = testScript === undefined ? {} : { testScript: 'passes' };

  // An earlier instance may make the account, folder or interpreter, so their lack is only drift.
  const cannotRun = (reason: string) => {
    context.note(reason);
    return { desired, actual: { testScript: 'cannot run' } };
  };
  const account = await missingAccount(properties, context);
  if (account) return cannotRun(`There is no ${account} to run as.`);
  try {
    return { desired, actual: await runReadingScripts(properties, context) };
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
    return cannotRun(messageOf(error));
  }
}

async function runSetScript(properties: ScriptProperties, context: ReadContext): Promise<void> {
  if (properties.setScript === undefined) throw new Error('There is no setScript to run.');
  const result = await runScript(properties.setScript, properties, context);
  if (result.exitCode !== 0) throw commandFailure('setScript', result);
  noteOutput('setScript', result, context);
  if (properties.rebootRequired) context.requireReboot?.('A script asked for a reboot.');
}

export const provider: Provider<ScriptProperties> = {
  read,

  async change({ properties, actual }, context) {
    if (actual.testScript === 'cannot run') {
      // This throws the reason, so that no change is made which no test has asked for.
      await runReadingScripts(properties, context);
    }
    await runSetScript(properties, context);
  },

  needsRefresh: ({ changed }) => changed.size === 0,

  async refresh({ properties }, context) {
    await runSetScript(properties, context);
    return true;
  },
};
