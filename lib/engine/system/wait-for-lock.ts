import type { ReadContext } from '@/lib/engine/resources/builtin';
import type { CommandResult } from './run-command';
import { pause } from './wait';

const RETRY_MS = 1000;

/**
 * Repeats a command for as long as another process holds its lock. `locked` matches the line in
 * which the command says so. The lock itself is never touched.
 */
export async function waitForLock(
  locked: RegExp,
  context: Pick<ReadContext, 'signal' | 'note'>,
  attempt: () => Promise<CommandResult>,
): Promise<CommandResult> {
  let complaint: string | undefined;
  try {
    for (;;) {
      const result = await attempt();
      const lines = result.exitCode === 0 ? [] : `${result.stderr}\n${result.stdout}`.split('\n');
      const line = lines.find((candidate) => locked.test(candidate))?.trim();
      if (line === undefined) return result;
      if (complaint === undefined) context.note(`Waited for a lock: ${line}`);
      complaint = line;
      await pause(RETRY_MS, context.signal);
    }
  } catch (error) {
    if (complaint === undefined || !context.signal.aborted) throw error;
    throw new Error(`Timed out after waiting for a lock: ${complaint}`, { cause: error });
  }
}
