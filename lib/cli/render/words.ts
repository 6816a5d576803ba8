import { safeText } from '@/lib/cli/terminal/safe-text';

export function count(number: number, one: string, many = `${one}s`): string {
  return `${number} ${number === 1 ? one : many}`;
}

/** "a, b and 4 more", where `total` may be more than the names at hand. */
export function someNames(names: string[], total = names.length, shown = 8): string {
  const listed = names.slice(0, shown).map(safeText);
  const more = total - listed.length;
  return listed.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['m', 60],
  ['s', 1],
] as const;

/** The largest unit that says it exactly, as `--interval` takes it. */
export function formatInterval(seconds: number): string {
  const [unit, size] = UNITS.find(([, length]) => seconds % length === 0) ?? ['s', 1];
  return `${seconds / size}${unit}`;
}

export function formatAge(timestamp: string | null, now = Date.now()): string {
  if (timestamp === null) return 'never';
  const seconds = (now - Date.parse(timestamp)) / 1000;
  const found = UNITS.find(([, length]) => seconds >= length);
  return found ? `${Math.floor(seconds / found[1])}${found[0]} ago` : 'just now';
}

export function formatElapsed(from: string, to: string | null): string {
  if (to === null) return '';
  const seconds = (Date.parse(to) - Date.parse(from)) / 1000;
  if (seconds < 60) return `${seconds.toFixed(1)}s`;
  return `${Math.floor(seconds / 60)}m${Math.floor(seconds % 60)}s`;
}

/** In local time, as `--since` takes it. */
export function formatTime(timestamp: string): string {
  const date = new Date(timestamp);
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 19).replace('T', ' ');
}

export function formatSize(bytes: number): string {
  if (bytes < 1024) return count(bytes, 'byte');
  const [size, unit] = bytes < 2 ** 20 ? [bytes / 1024, 'KiB'] : [bytes / 2 ** 20, 'MiB'];
  return `${size.toFixed(1)} ${unit}`;
}
