import type { Value } from '@/lib/engine/values/value';
import { wholeNumber } from './define';

const PIECE = /\{\{|\}\}|\{([^{}]*)\}|[{}]/g;
const PLACEHOLDER =
  /^(?<index>\d*)(?::(?:(?<fill>.)?(?<align>[<^>]))?(?<plus>\+)?(?<prefixed>#)?(?<zeros>0)?(?<width>\d{1,4})?(?:\.(?<precision>\d{1,2}))?(?<style>[?boxXeE])?)?\s*$/u;
const RADIXES: Record<string, number> = { b: 2, o: 8, x: 16, X: 16 };

type Specifier = Partial<Record<string, string>>;

function scientific(magnitude: bigint, { precision, style = 'e' }: Specifier): string {
  if (precision !== undefined) {
    return Number(magnitude).toExponential(Number(precision)).replace('e+', style);
  }
  const digits = String(magnitude);
  const fraction = digits.slice(1).replace(/0+$/, '');
  return `${digits[0]}${fraction && `.${fraction}`}${style}${digits.length - 1}`;
}

function formatInteger(value: bigint, specifier: Specifier): string {
  const { style = '', plus = '', prefixed, zeros, width } = specifier;
  const radix = RADIXES[style];
  const magnitude = value < 0n ? -value : value;
  let lead = value < 0n ? '-' : plus;
  let digits = /e/i.test(style) ? scientific(magnitude, specifier) : String(magnitude);
  if (radix) {
    // In these bases a negative number shows its two's complement.
    digits = BigInt.asUintN(64, value).toString(radix);
    if (style === 'X') digits = digits.toUpperCase();
    lead = plus + (prefixed ? `0${style.toLowerCase()}` : '');
  }
  return lead + (zeros ? digits.padStart(Number(width ?? 0) - lead.length, '0') : digits);
}

function formatText(value: string | boolean, { style, precision }: Specifier): string {
  if (style === '?') return JSON.stringify(value);
  if (style) throw new Error(`only a number can be formatted with ":${style}"`);
  const text = String(value);
  return precision === undefined ? text : [...text].slice(0, Number(precision)).join('');
}

function formatValue(value: Value, specifier: Specifier): string {
  const isText = typeof value === 'string' || typeof value === 'boolean';
  const text = isText ? formatText(value, specifier) : formatInteger(wholeNumber(value), specifier);
  const { width, fill = ' ', align = isText ? '<' : '>' } = specifier;
  if (width === undefined) return text;
  const room = Math.max(0, Number(width) - [...text].length);
  const before = { '<': 0, '^': Math.floor(room / 2) }[align] ?? room;
  return fill.repeat(before) + text + fill.repeat(room - before);
}

/** Fills `{0}`, `{}` and `{1:>8x}` by the rules of Rust's `format!`, which are dsc's. */
export function format(template: string, values: Value[], maxLength: number): string {
  let nextIndex = 0;
  let length = 0;
  return template.replace(PIECE, (piece: string, inside: string | undefined) => {
    if (piece === '{{' || piece === '}}') return piece.charAt(0);
    const specifier = inside === undefined ? undefined : PLACEHOLDER.exec(inside)?.groups;
    if (!specifier) {
      throw new Error('a brace does not form a placeholder such as {0}. Double it to keep it');
    }
    const index = specifier.index ? Number(specifier.index) : nextIndex++;
    const value = values[index];
    if (value === undefined) throw new Error(`no value is given for {${index}}`);
    const text = formatValue(value, specifier);
    length += text.length;
    if (length > maxLength) throw new Error(`the result is larger than ${maxLength} bytes`);
    return text;
  });
}
