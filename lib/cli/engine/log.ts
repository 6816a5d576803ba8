import { writeAll } from '@/lib/engine/host/stdio';
import type { LogLevel } from '@/lib/engine/run/types';
import type { Invocation } from './arguments';

const LEVELS = ['error', 'warn', 'info', 'debug', 'trace'];

export type Log = (level: LogLevel, text: string) => void;

/** Text from documents and resources must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export function createLog(options: Invocation['options']): Log {
  const wanted = (options['trace-level'] ?? process.env.DSC_TRACE_LEVEL ?? 'warn').toLowerCase();
  const threshold = LEVELS.indexOf(LEVELS.includes(wanted) ? wanted : 'warn');
  return (level, text) => {
    if (LEVELS.indexOf(level) > threshold) return;
    const label = level.toUpperCase();
    const line =
      options['trace-format'] === 'json'
        ? JSON.stringify({
            timestamp: new Date().toISOString(),
            level: label,
            fields: { message: text },
          })
        : `${label} ${printable(text)}`;
    writeAll(2, `${line}\n`);
  };
}
