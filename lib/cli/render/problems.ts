import { safeLines, safeText } from '@/lib/cli/terminal/safe-text';

export interface Problem {
  severity: string;
  message: string;
  line?: number;
  column?: number;
}

/** `FILE:LINE:COLUMN: error: …`, which editors and CI systems turn into a link. */
export function renderProblem(file: string, { line, column, severity, message }: Problem): string {
  const place = [safeText(file), line, line && column].filter(Boolean).join(':');
  return `${place}: ${severity}: ${safeLines(message).join('\n')}`;
}
