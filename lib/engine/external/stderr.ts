import { isJsonObject } from '@/lib/engine/json/values';
import type { LogLevel } from '@/lib/engine/run/types';
import { decodeOutput } from './output-text';

/** Enough for any real log, while a program that floods stderr costs little to read. */
const KEPT_BYTES = 256 * 1024;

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
function parseStderr(stderr: string): LogLine[] {
  return stderr
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '')
    .map((line) => (line.startsWith('{') && messageIn(line)) || { text: line });
}

/** Keeps the end of a program's stderr, where it says why it failed. */
export class StderrTail {
  private readonly chunks: Buffer[] = [];
  private bytes = 0;
  private isCut = false;

  add(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.bytes += chunk.length;
    while (this.bytes > KEPT_BYTES) {
      this.bytes -= this.chunks.shift()?.length ?? 0;
      this.isCut = true;
    }
  }

  lines(): LogLine[] {
    const text = decodeOutput(Buffer.concat(this.chunks));
    // A cut line could hold half of a secret, which redaction would miss.
    return parseStderr(this.isCut ? text.replace(/^[^\n]*/, '') : text);
  }
}
