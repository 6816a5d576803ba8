export const formatNumber = (value: number) => value.toLocaleString('en');

/** "1 host", "1,200 hosts". */
export const countOf = (count: number, one: string, many = `${one}s`) =>
  `${formatNumber(count)} ${count === 1 ? one : many}`;

export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return countOf(bytes, 'byte');
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), 3);
  return `${(bytes / 1024 ** power).toFixed(1)} ${['KiB', 'MiB', 'GiB'][power - 1]}`;
}

const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
  ['s', 1],
] as const;

/** Exactly, as in "1 h 30 min". */
export function formatInterval(seconds: number): string {
  const parts: string[] = [];
  let left = seconds;
  for (const [unit, size] of UNITS) {
    if (left >= size) parts.push(`${Math.floor(left / size)} ${unit}`);
    left %= size;
  }
  return parts.join(' ') || '0 s';
}

export function formatDuration(ms: number): string {
  if (ms < 10_000) return `${(Math.max(ms, 0) / 1000).toFixed(1)} s`;
  return formatInterval(Math.round(ms / 1000));
}

/** "5 min ago" or "in 2 h". */
export function formatRelative(time: number, now: number): string {
  const seconds = Math.abs(now - time) / 1000;
  if (seconds < 15) return 'just now';
  const [unit, size] = UNITS.find(([, length]) => seconds >= length) ?? UNITS[3];
  const amount = `${Math.floor(seconds / size)} ${unit}`;
  return time < now ? `${amount} ago` : `in ${amount}`;
}

export const formatMoment = (time: string | number) =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

/** A share that reads 100% or 0% only when it is exactly that. */
export function formatShare(part: number, whole: number): string {
  if (part === 0) return '0%';
  if (part === whole) return '100%';
  return `${Math.min(Math.max(Math.round((100 * part) / whole), 1), 99)}%`;
}
