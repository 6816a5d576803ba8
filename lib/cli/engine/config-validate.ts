import type { Problem } from '@/lib/engine/authoring/problems';
import { analyseText } from '@/lib/engine/authoring/validate';
import { writeAll } from '@/lib/engine/host/stdio';
import type { Invocation } from './arguments';
import { EXIT } from './exit';
import { readParameters, requireInput } from './input';
import { localRun } from './local-run';
import { printable } from './log';
import { isTerminal, printValues } from './output';

/** `config validate`: checks a document for any platform, and runs nothing, not even an extension. */
export async function validateCommand(invocation: Invocation): Promise<number> {
  const run = localRun(invocation);
  const { name, text } = await requireInput(invocation, run);
  const { problems } = analyseText(text, await readParameters(invocation, run), run.limits);
  const errors = problems.filter(({ severity }) => severity === 'error');
  const describe = ({ line, column, instance, message }: Problem) =>
    `${name}:${line}:${column}: ${instance === undefined ? '' : `"${instance}": `}${message}`;

  for (const problem of problems)
    run.log(problem.severity === 'error' ? 'error' : 'warn', describe(problem));
  const valid = errors.length === 0;
  if (invocation.options['output-format'] === undefined && isTerminal()) {
    writeAll(1, `${printable(name)} is ${valid ? 'valid' : 'not valid'}.\n`);
  } else {
    const reason = valid ? null : errors.map(describe).join('\n');
    await printValues(
      [{ valid, reason, problems: problems.map((problem) => ({ file: name, ...problem })) }],
      invocation,
    );
  }
  return valid ? EXIT.success : EXIT.failure;
}
