import type { Operations } from '@/lib/engine/run/state-resource';
import type { Task } from '@/lib/engine/run/types';
import { commandFailure, runCommand, tailOf } from '@/lib/engine/system/run-command';
import { toJson } from '@/lib/engine/values/convert';
import type { ValueObject } from '@/lib/engine/values/value';

type Command = { executable: string; arguments?: string[]; exitCode?: number };

export function runCommandOnSetOperations(properties: ValueObject, { run }: Task): Operations {
  const { executable, arguments: args = [], exitCode = 0 } = toJson(properties) as Command;
  // No property changes, yet a fleet's history must show that the command ran.
  const answer = { state: properties, names: run.mode === 'fleet' ? ['executable'] : [] };
  return {
    implementsPretest: true,
    get: async () => properties,
    async whatIf({ note }) {
      note(`An apply would run ${executable}.`);
      return answer;
    },
    async set(context) {
      const result = await runCommand(executable, args, context, { keepLocale: true });
      if (result.exitCode !== exitCode) throw commandFailure(executable, result);
      const output = tailOf(`${result.stdout}\n${result.stderr}`);
      if (output) context.note(output);
      return answer;
    },
  };
}
