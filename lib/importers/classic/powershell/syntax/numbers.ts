import { wholeNumber } from '@/lib/importers/classic/values/value';

const DIGITS = String.raw`(0x[\da-f]+|(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e[-+]?\d+)?)[ld]?([kmgtp]b)?`;

export const NUMBER = new RegExp(`${DIGITS}(?![\\w])`, 'iy');
const WHOLE_TEXT = new RegExp(`^([-+]?)${DIGITS}$`, 'i');

/** Reads `12`, `0x1F`, `1.5e3` or `2GB`. A whole number too large for a double stays as digits. */
export function readNumber(text: string): number | string | undefined {
  const [, sign, digits, unit] = WHOLE_TEXT.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const power = unit ? 'kmgtp'.indexOf(unit.charAt(0).toLowerCase()) + 1 : 0;
  const factor = 1024 ** power * (sign === '-' ? -1 : 1);
  if (!/^(0x.*|\d+)$/i.test(digits)) return Number(digits) * factor;
  return wholeNumber(BigInt(digits) * BigInt(factor));
}
