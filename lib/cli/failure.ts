import { messageOf } from '@/lib/engine/text/errors';
import { explainApiError } from './api/explain';
import { stderrStyle } from './terminal/colour';
import { printNote } from './terminal/output';
import { safeLines } from './terminal/safe-text';

export function reportFailure(error: unknown): void {
  const message = explainApiError(error) ?? messageOf(error);
  printNote(`${stderrStyle('red', 'error:')} ${safeLines(message).join('\n')}`);
  if (process.env.MOORING_DEBUG) console.error(error);
}
