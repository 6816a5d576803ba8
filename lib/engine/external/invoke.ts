import { dirname } from 'node:path';
import { requireSecurityContext } from '@/lib/engine/host/security-context';
import { limitVariable } from '@/lib/engine/protocol/limits';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { withDeadline } from '@/lib/engine/run/task';
import type { Run } from '@/lib/engine/run/types';
import { type CommandResult, runCommand, tailOf } from '@/lib/engine/system/run-command';
import { messageOf } from '@/lib/engine/text/errors';
import { parseJsonSequence } from '@/lib/engine/values/parse-json';
import type { Value } from '@/lib/engine/values/value';
import { type ArgumentValues, commandInput } from './command-line';
import type { Located, Method } from './manifest';
import { decodeOutput } from './output-text';
import { programFor } from './program';
import { programPath } from './search-folders';
import { type LogLine, StderrTail } from './stderr';

type Context = Pick<ReadContext, 'signal'> & Partial<Pick<ReadContext, 'note' | 'assetDirectory'>>;

export interface Call {
  owner: Located<{ type: string; exitCodes?: Record<string, string> }>;
  /** Names the operation in errors. */
  operation: string;
  method: Method;
  input?: Value;
  inputAsLines?: boolean;
  values?: ArgumentValues;
}

export interface Output {
  stdout: string;
  /** An error that says what is wrong with the output, and quotes stderr. */
  fault(problem: string): Error;
}

/** Logs each message, and gives the text that a failure should quote. */
function relayStderr(lines: LogLine[], { owner }: Call, run: Run, context: Context): string {
  for (const { level = 'debug', text } of lines) {
    run.log(level, `${owner.manifest.type}: ${text}`);
    if (run.mode === 'fleet' && level !== 'debug' && level !== 'trace') context.note?.(text);
  }
  const quoted = lines.filter(({ level = 'error' }) => level === 'error');
  return tailOf(quoted.map((line) => line.text).join('\n'));
}

/** Runs one method of a manifest. It throws unless the program exits with 0. */
export async function invoke(call: Call, run: Run, context: Context): Promise<Output> {
  const { owner, operation, method } = call;
  const subject = `The ${operation} command of ${owner.manifest.type}`;
  requireSecurityContext(method.requireSecurityContext, subject);
  const { args, stdin, env } = commandInput(
    method,
    call.input,
    call.values ?? {},
    call.inputAsLines,
  );
  const program = programFor(method.executable, owner);

  const stderr = new StderrTail();
  let result: CommandResult | undefined;
  let cause: unknown;
  try {
    result = await runCommand(
      program,
      args,
      { signal: context.signal, limits: run.limits },
      {
        input: stdin,
        cwd: dirname(owner.path),
        env: {
          ...(process.env.DSC_RESTRICTED_PATH !== undefined && { PATH: programPath() }),
          ...(context.assetDirectory !== undefined && { DSC_CONFIG_ROOT: context.assetDirectory }),
          ...env,
        },
        keepLocale: true,
        decode: decodeOutput,
        onStderr: (chunk) => stderr.add(chunk),
      },
    );
  } catch (error) {
    cause = error;
  }

  const said = relayStderr(stderr.lines(), call, run, context);
  const withStderr = (text: string) =>
    new Error(said ? `${text} It said: ${said}` : text, { cause });
  const fault = (problem: string) => withStderr(`${subject} ${problem}`);
  if (!result) throw withStderr(messageOf(cause));
  if (result.exitCode === 0) return { stdout: result.stdout, fault };
  // Node gives Windows's codes unsigned, and manifests list them signed.
  const meaning = owner.manifest.exitCodes?.[result.exitCode | 0]?.replace(/\.$/, '');
  throw fault(`failed with exit code ${result.exitCode}${meaning ? `: ${meaning}` : ''}.`);
}

/** Runs a method that belongs to no instance, such as an adapter's list. */
export function invokeAlone(call: Call, run: Run): Promise<Output> {
  const advice = `Allow ${call.owner.manifest.type} longer with ${limitVariable('readSeconds')}.`;
  return withDeadline(run, { seconds: run.limits.readSeconds, advice }, (signal) =>
    invoke(call, run, { signal }),
  );
}

/** Every JSON value that a program printed. */
export function printedValues({ stdout, fault }: Output, { limits }: Run): Value[] {
  try {
    return parseJsonSequence(stdout, { maxDepth: limits.nestingDepth });
  } catch (error) {
    // The output itself may be a state with secrets in it that the engine does not know.
    const offset = error instanceof Error && 'offset' in error ? Number(error.offset) : 0;
    const line = stdout.slice(0, offset).split('\n').length;
    throw fault(`printed something that is not JSON, on line ${line}. ${messageOf(error)}`);
  }
}

/** The one JSON value that a program printed. */
export function printedValue(output: Output, run: Run): Value {
  const [value, ...more] = printedValues(output, run);
  if (value === undefined) throw output.fault('printed nothing, where JSON was expected.');
  if (more.length > 0)
    throw output.fault(`printed ${more.length + 1} JSON values, where one was expected.`);
  return value;
}
