import { CannotEvaluate } from '@/lib/importers/classic/errors';
import {
  toPlainText,
  toText,
  unsupported,
} from '@/lib/importers/classic/powershell/runtime/convert';
import type { Session } from '@/lib/importers/classic/session';
import type { Text } from '@/lib/importers/classic/values/deferred';
import type { Value } from '@/lib/importers/classic/values/value';

const PLACEHOLDER = /(\{\{|\}\}|\{\d+\s*(?:,\s*-?\d{1,4}\s*)?(?::[^{}]*)?\})/;

/** The .NET number formats that are the same in every culture. */
export function formatNumber(number: number, format: string): string {
  const [, letter = '', digits = ''] = /^([dx])(\d{0,2})$/i.exec(format) ?? [];
  const width = /^0{1,99}$/.test(format) ? format.length : Number(digits);
  if (!Number.isInteger(number) || number < 0 || !(letter || width)) {
    return unsupported(`the number format "${format}"`);
  }
  const text = number.toString(/x/i.test(letter) ? 16 : 10).padStart(width, '0');
  return letter === 'X' ? text.toUpperCase() : text;
}

function fill(placeholder: string, values: Value[], session: Session): Text {
  const [, index, width, format] =
    /^\{(\d+)\s*(?:,\s*(-?\d+)\s*)?(?::(.*))?\}$/.exec(placeholder) ?? [];
  if (index === undefined) return placeholder.charAt(0);
  const value = values[Number(index)];
  if (value === undefined) throw new CannotEvaluate(`The format has no value for {${index}}.`);
  const text =
    format && typeof value === 'number' ? formatNumber(value, format) : toText(value, session);
  if (!width) return text;
  const plain = toPlainText(text, session);
  return Number(width) < 0 ? plain.padEnd(-Number(width)) : plain.padStart(Number(width));
}

/** The `-f` operator. */
export function formatText(template: Value, values: Value[], session: Session): Text {
  const pieces = toPlainText(template, session).split(PLACEHOLDER);
  if (pieces.some((piece, index) => index % 2 === 0 && /[{}]/.test(piece))) {
    throw new CannotEvaluate('The format has a brace that is not a placeholder. Double it.');
  }
  return session.concat(
    pieces.map((piece, index) => (index % 2 === 1 ? fill(piece, values, session) : piece)),
  );
}
