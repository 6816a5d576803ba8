import { CommanderError } from 'commander';
import { codeOf } from '@/lib/engine/text/errors';
import { EXIT } from './exit-code';
import { createProgram } from './program';

/** A reader that has seen enough, as `head` has, is not a failure. */
function ignoreClosedPipe(error: Error): void {
  if (codeOf(error) !== 'EPIPE') throw error;
}

/** Runs one `mooring` command and resolves to its exit code. */
export async function main(args: string[]): Promise<number> {
  process.stdout.on('error', ignoreClosedPipe);
  process.stderr.on('error', ignoreClosedPipe);
  try {
    await createProgram().parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? EXIT.ok);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    const { reportFailure } = await import('./failure');
    reportFailure(error);
    return EXIT.failure;
  }
}
