import { BadEntry, quoted } from '@/lib/importers/inventory/problems';

export const MAX_HOSTS = 100_000;

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const RANGE = /\[(\d*|[a-z]):(\d+|[a-z])(?::(\d+))?\]/i;

export const tooManyHosts = () =>
  new BadEntry(`An inventory can list at most ${MAX_HOSTS.toLocaleString('en')} hosts.`);

function valuesOf([range, first = '', last = '', stride = '1']: RegExpExecArray): string[] {
  const isNumeric = /^\d+$/.test(first + last);
  const position = (text: string) => (isNumeric ? Number(text) : LETTERS.indexOf(text || '0'));
  const [start, end, step] = [position(first), position(last), Number(stride)];
  const width = /^0\d/.test(first) ? first.length : 0;
  if (start < 0 || end < start || step < 1) {
    throw new BadEntry(`The range ${range} must run upwards, as in [01:50] or [a:f].`);
  }
  if (width && last.length !== width) {
    throw new BadEntry(`Both ends of the range ${range} must have the same number of digits.`);
  }
  const length = Math.floor((end - start) / step) + 1;
  if (!(length <= MAX_HOSTS)) throw tooManyHosts();
  return Array.from({ length }, (_, index) => start + index * step).map((value) =>
    isNumeric ? String(value).padStart(width, '0') : LETTERS.charAt(value),
  );
}

/** `web[01:03]` gives web01, web02 and web03. */
export function expandRanges(pattern: string): string[] {
  if (pattern.length > 1000) throw new BadEntry(`${quoted(pattern)} is too long for a host.`);
  const range = RANGE.exec(pattern);
  if (!range) return [pattern];
  const values = valuesOf(range);
  const tails = expandRanges(pattern.slice(range.index + range[0].length));
  if (values.length * tails.length > MAX_HOSTS) throw tooManyHosts();
  const head = pattern.slice(0, range.index);
  return values.flatMap((value) => tails.map((tail) => head + value + tail));
}
