import { readFileSync } from 'node:fs';
import { limitVariable } from '@/lib/engine/protocol/limits';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { type DecodedText, detectText, encodeText } from '@/lib/engine/text/decode';
import { messageOf } from '@/lib/engine/text/errors';
import type { Access } from './access';
import type { Entry } from './entry';
import { withExisting, withPlace } from './locate';
import type { Validator } from './validate';
import { writeFile } from './write-file';

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/;
const WORD_BEYOND_ASCII = /[\x80-\uffff]+/g;
const NEW_FILE: DecodedText = { text: '', encoding: 'utf-8', hasBom: false };

export interface EditOptions {
  validate?: Validator;
  /** For a file that has to be created. An existing one keeps its own. */
  newFile?: Access;
}

async function decodeFile(file: Entry, { limits, note }: ReadContext): Promise<DecodedText> {
  file.expect('file');
  if ((file.stats?.size ?? 0) > limits.documentBytes) {
    throw new Error(
      `${file.path} is larger than ${limits.documentBytes} bytes. ` +
        `Raise the limit with ${limitVariable('documentBytes')}.`,
    );
  }
  const bytes = await file.opened((descriptor) => readFileSync(descriptor));
  try {
    const decoded = detectText(bytes);
    if (decoded.text.includes('\0')) throw new Error('It is not a text file.');
    if (decoded.encoding === 'windows-1252')
      note(`${file.path} is not UTF-8, so it is read as Windows-1252.`);
    return decoded;
  } catch (error) {
    throw new Error(`${file.path}: ${messageOf(error)}`);
  }
}

/** A UTF-8 file with a stray byte reads as Windows-1252. Neither is then right for a new `é`. */
function refuseGuess(path: string, old: DecodedText, text: string): void {
  if (old.encoding !== 'windows-1252') return;
  const bytes = Buffer.from(encodeText(old)).toString('latin1');
  if (!UTF8_SEQUENCE.test(bytes)) return;
  const known = new Set(old.text.match(WORD_BEYOND_ASCII));
  if (text.match(WORD_BEYOND_ASCII)?.some((word) => !known.has(word))) {
    throw new Error(
      `${path} is partly UTF-8 and partly not, so only ASCII can be added. Save it as UTF-8.`,
    );
  }
}

/** The file's text with its own line endings, or undefined if it is missing. */
export function readTextFile(path: string, context: ReadContext): Promise<string | undefined> {
  return withExisting(path, context, { follow: true }, async (file) => {
    return file && (await decodeFile(file, context)).text;
  });
}

/** Rewrites a file in its own encoding. A missing file is edited as an empty one. */
export function editTextFile(
  path: string,
  context: ReadContext,
  edit: (text: string) => string | Promise<string>,
  { validate, newFile }: EditOptions = {},
): Promise<void> {
  return withPlace(path, context, { follow: true, parentOwner: newFile?.uid }, async (place) => {
    const old = place.stats ? await decodeFile(place, context) : NEW_FILE;
    const text = await edit(old.text);
    if (text === old.text) return;
    refuseGuess(path, old, text);
    const access = place.stats ? {} : newFile;
    await writeFile(place, encodeText({ ...old, text }), { ...access, validate }, context);
  });
}
