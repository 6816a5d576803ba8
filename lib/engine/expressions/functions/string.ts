import { stringify } from '@/lib/engine/values/convert';
import { kindOf, type Value } from '@/lib/engine/values/value';
import { accepting, ANY, ARRAY, define, INTEGER, optional, SEQUENCE, TEXT } from './define';
import { format } from './format';
import { uniqueString } from './unique-string';

function transform(description: string, change: (text: string) => string) {
  return define({
    description,
    takes: [TEXT],
    returns: ['string'],
    call: ([text]) => change(text),
  });
}

function utf8Text(bytes: Buffer): string {
  const text = bytes.toString('utf8');
  if (!Buffer.from(text).equals(bytes)) throw new Error('the decoded bytes are not UTF-8 text');
  return text;
}

const toBase64 = (text: string) => Buffer.from(text).toString('base64');

function fromBase64(encoded: string): string {
  const bytes = Buffer.from(encoded, 'base64');
  // Node skips whatever it cannot decode, so only the way back shows a fault.
  if (bytes.toString('base64') !== encoded) throw new Error('the text is not base64');
  return utf8Text(bytes);
}

function fromDataUri(uri: string): string {
  const [, settings, data] = /^data:[^;,=:]*((?:;[^;,]*)*),(.*)$/s.exec(uri) ?? [];
  if (settings === undefined || data === undefined) throw new Error('the text is not a data URI');
  const others = settings.split(';').filter((setting, index) => index > 0 && setting !== 'base64');
  const isUtf8 = others.length <= 1 && others.every((each) => /^charset=utf-?8$/i.test(each));
  if (!settings.split(';').includes('base64') || !isUtf8) {
    throw new Error('the data URI must hold UTF-8 text in base64');
  }
  return fromBase64(data);
}

/** Everything but letters, digits and `-_.~` is escaped. */
export function percentEncode(text: string): string {
  return text.replace(/[^\w.~-]+/g, (run) =>
    Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

/** A `%` that starts no escape is kept. */
export function percentDecode(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    utf8Text(Buffer.from(run.replaceAll('%', ''), 'hex')),
  );
}

function resolveUri(base: string, relative: string): string {
  if (!URL.canParse(base)) throw new Error('the base is not an absolute URI');
  if (relative === '') return new URL(base).href;
  if (relative.startsWith('///') || !URL.canParse(relative, base)) {
    throw new Error('the second argument is not a relative URI');
  }
  return new URL(relative, base).href;
}

const textOf = (value: Value) => (typeof value === 'string' ? value : stringify(value));

export const STRING_FUNCTIONS = {
  toLower: transform('The text in lower case.', (text) => text.toLowerCase()),
  toUpper: transform('The text in upper case.', (text) => text.toUpperCase()),
  trim: transform('The text without white space at its ends.', (text) => text.trim()),
  base64: transform('Encodes text as base64.', toBase64),
  base64ToString: transform('Decodes base64 into text.', fromBase64),
  dataUri: transform(
    'Encodes text as a data URI.',
    (text) => `data:application/json;base64,${toBase64(text)}`,
  ),
  dataUriToString: transform('Decodes a base64 data URI into text.', fromDataUri),
  uriComponent: transform('Percent-encodes text for use in a URI.', percentEncode),
  uriComponentToString: transform('Decodes percent-encoded text.', percentDecode),
  uri: define({
    description: 'Resolves a relative URI against a base.',
    takes: [TEXT, TEXT],
    returns: ['string'],
    call: ([base, relative]) => resolveUri(base, relative),
  }),
  string: define({
    description: 'Any value as text. Arrays and objects become JSON.',
    takes: [ANY],
    returns: ['string'],
    call: ([value]) => textOf(value),
  }),
  concat: define({
    description: 'Joins strings, or arrays of strings.',
    takes: [SEQUENCE, SEQUENCE],
    rest: SEQUENCE,
    returns: ['string', 'array'],
    call(args) {
      if (args.every((each) => typeof each === 'string')) return args.join('');
      const items = args.flat();
      if (args.every(Array.isArray) && items.every((item) => typeof item === 'string'))
        return items;
      throw new Error('the arguments must be all strings, or all arrays of strings');
    },
  }),
  join: define({
    description: 'Joins the items of an array, with a separator between them.',
    takes: [ARRAY, TEXT],
    returns: ['string'],
    call([items, separator], { limits }) {
      if (items.some((item) => ['null', 'array', 'object'].includes(kindOf(item)))) {
        throw new Error('the items must be strings, numbers or booleans');
      }
      if (items.length * separator.length > limits.documentBytes) {
        throw new Error(`the result is larger than ${limits.documentBytes} bytes`);
      }
      return items.map(textOf).join(separator);
    },
  }),
  format: define({
    description: 'Fills the placeholders {0}, {1} and so on.',
    takes: [TEXT, accepting('boolean', 'number', 'string')],
    rest: accepting('boolean', 'number', 'string'),
    returns: ['string'],
    call: ([template, ...values], { limits }) => format(template, values, limits.documentBytes),
  }),
  startsWith: define({
    description: 'Whether text starts with a prefix.',
    takes: [TEXT, TEXT],
    returns: ['boolean'],
    call: ([text, prefix]) => text.startsWith(prefix),
  }),
  endsWith: define({
    description: 'Whether text ends with a suffix.',
    takes: [TEXT, TEXT],
    returns: ['boolean'],
    call: ([text, suffix]) => text.endsWith(suffix),
  }),
  substring: define({
    description: 'Part of a string, from a start and for a length or to the end.',
    takes: [TEXT, INTEGER, optional(INTEGER)],
    returns: ['string'],
    call([text, start, length]) {
      const characters = [...text];
      const end = length === undefined ? BigInt(characters.length) : start + length;
      if (start < 0n || end < start || end > characters.length) {
        throw new Error('the start and length must lie within the string');
      }
      return characters.slice(Number(start), Number(end)).join('');
    },
  }),
  uniqueString: define({
    description: 'A 13-character hash of the arguments, the same every time.',
    takes: [TEXT],
    rest: TEXT,
    returns: ['string'],
    call: (parts) => uniqueString(parts),
  }),
};
