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

const NEW_FILE: DecodedText = { text: '', encoding: 'utf-8', hasBom: false };

export interface EditOptions {
  validate?: Validator;
  /** For a file that has to be created. An existing one keeps its own. */
  newFile?: Access;
}

async function decodeFile(file: Entry, { limits }: ReadContext): Promise<DecodedText> {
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
    return decoded;
  } catch (error) {
    throw new Error(`${file.path}: ${messageOf(error)}`);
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
    const access = place.stats ? {} : newFile;
    await writeFile(place, encodeText({ ...old, text }), { ...access, validate }, context);
  });
}
