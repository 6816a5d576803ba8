import { findForeignText } from './foreign-code-page';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

export interface DecodedText {
  /** Without its byte-order mark; line endings are as in the file. */
  text: string;
  encoding: Encoding;
  hasBom: boolean;
}

const BOMS: [Encoding, number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

// Bytes 0x80 to 0x9F. Several Node releases decode these as Latin-1.
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const startsWith = (bytes: Uint8Array, prefix: number[]) =>
  prefix.every((byte, index) => bytes[index] === byte);

/** Mostly-Latin UTF-16 has a zero in every other byte, which no other text has. */
function unmarkedUtf16(bytes: Uint8Array): Encoding | undefined {
  if (bytes.length < 2 || bytes.length % 2 !== 0) return undefined;
  const sample = bytes.subarray(0, 1024);
  const zerosAt = (parity: number) =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd, pairs] = [zerosAt(0), zerosAt(1), sample.length / 2];
  if (odd > pairs / 2 && even < pairs / 10) return 'utf-16le';
  if (even > pairs / 2 && odd < pairs / 10) return 'utf-16be';
  return undefined;
}

function decodeAs(encoding: Encoding, bytes: Uint8Array): string {
  if (encoding !== 'windows-1252') {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  }
  return new TextDecoder(encoding)
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252_HIGH.charAt(control.charCodeAt(0) - 0x80));
}

/** The one place where bytes become text. `encodeText` gives the same bytes back. */
export function detectText(bytes: Uint8Array): DecodedText {
  if (startsWith(bytes, [0xff, 0xfe, 0, 0]) || startsWith(bytes, [0, 0, 0xfe, 0xff])) {
    throw new Error('The file is UTF-32. Save it as UTF-8.');
  }
  const marked = BOMS.find(([, bom]) => startsWith(bytes, bom));
  if (marked) {
    const [encoding, bom] = marked;
    try {
      return { text: decodeAs(encoding, bytes.subarray(bom.length)), encoding, hasBom: true };
    } catch {
      throw new Error(`The file is marked as ${encoding.toUpperCase()} but is damaged or cut off.`);
    }
  }
  const likely = unmarkedUtf16(bytes) ?? 'utf-8';
  try {
    return { text: decodeAs(likely, bytes), encoding: likely, hasBom: false };
  } catch {
    return { text: decodeAs('windows-1252', bytes), encoding: 'windows-1252', hasBom: false };
  }
}

/** Text that has been through a clipboard or a Windows editor, as if it had not. */
export function normaliseText(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r+\n|\r/g, '\n');
}

/** Latin, Greek, Cyrillic, punctuation, Asian scripts and emoji, which Windows-1252 text hardly spells. */
const LIKELY_UTF8 = /[\u00a0-\u017f\u0370-\u047f\u2000-\ud7ff\u{1f000}-\u{1faff}]/gu;

/** One stray byte in a UTF-8 file must not turn every other accent in it into two wrong letters. */
function refuseDamagedUtf8(bytes: Uint8Array): void {
  const text = new TextDecoder().decode(bytes);
  const [before = '', ...afterEachFault] = text.split('\uFFFD');
  if ((text.match(LIKELY_UTF8)?.length ?? 0) < afterEachFault.length) return;
  const line = before.split('\n').length;
  throw new Error(
    `The file is UTF-8, but line ${line} has a character in another encoding. Type it again.`,
  );
}

/** Any bytes can be read as Windows-1252, so another code page would silently turn into nonsense. */
function refuseForeignCodePage(text: string): void {
  const offset = findForeignText(text);
  if (offset < 0) return;
  const line = text.slice(0, offset).split('\n').length;
  throw new Error(
    `The file is not UTF-8, and line ${line} does not read as Windows-1252 either. Save it as UTF-8.`,
  );
}

/** The text of a file that a person saved, whatever its encoding and line endings. */
export function decodeText(bytes: Uint8Array): string {
  const { text, encoding } = detectText(bytes);
  if (encoding === 'windows-1252') {
    refuseDamagedUtf8(bytes);
    refuseForeignCodePage(text);
  }
  return normaliseText(text);
}

function encodeAs(encoding: Encoding, text: string): Uint8Array {
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  if (encoding === 'windows-1252') return Uint8Array.from(text, windows1252Byte);
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++) {
    view.setUint16(index * 2, text.charCodeAt(index), encoding === 'utf-16le');
  }
  return new Uint8Array(view.buffer);
}

function windows1252Byte(character: string): number {
  const high = WINDOWS_1252_HIGH.indexOf(character);
  if (high >= 0) return 0x80 + high;
  const code = character.charCodeAt(0);
  if (code < 0x80 || (code >= 0xa0 && code <= 0xff)) return code;
  throw new Error(`The file is Windows-1252, which has no character "${character}".`);
}

export function encodeText({ text, encoding, hasBom }: DecodedText): Uint8Array {
  return encodeAs(encoding, hasBom ? `\uFEFF${text}` : text);
}
