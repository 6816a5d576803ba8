import { isJsonObject } from '@/lib/engine/json/values';
import type { LogLevel } from '@/lib/engine/run/types';

export interface LogLine {
  /** Undefined for a line that is not a log message. */
  level?: LogLevel;
  text: string;
}

const LEVELS: Record<string, LogLevel> = {
  error: 'error',
  warn: 'warn',
  warning: 'warn',
  info: 'info',
  information: 'info',
  debug: 'debug',
  trace: 'trace',
};

function messageIn(line: string): LogLine | undefined {
  let parsed: unknown;
  try {
    parsed = JSON.parse(line);
  } catch {
    return undefined;
  }
  if (!isJsonObject(parsed)) return undefined;
  const { level, fields, message } = parsed;
  const [name, text] =
    typeof level === 'string'
      ? [level, isJsonObject(fields) ? fields.message : message]
      : (Object.entries(parsed)[0] ?? []);
  const key = name?.toLowerCase() ?? '';
  return Object.hasOwn(LEVELS, key) && typeof text === 'string'
    ? { level: LEVELS[key], text }
    : undefined;
}

/** Reads `{"warn":"…"}`, `{"level":"WARN","fields":{"message":"…"}}` and `{"level","message"}`. */
export function parseStderr(stderr: string): LogLine[] {
  return stderr
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '')
    .map((line) => (line.startsWith('{') && messageIn(line)) || { text: line });
}
