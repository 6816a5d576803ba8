import { isUtf8 } from 'node:buffer';
import { constants } from 'node:fs';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import * as zlib from 'node:zlib';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import type { Member } from './member';

const MADE_ON_UNIX = [3, 19];
const UTF8_FLAG = 0x800;
const MAX_LINK_BYTES = 4096;

function nextEntry(zip: ZipFile): Promise<Entry | undefined> {
  return new Promise((resolve, reject) => {
    zip.removeAllListeners().on('entry', resolve).on('end', resolve).on('error', reject);
    zip.readEntry();
  });
}

/** Many programs write UTF-8 names without saying so. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? UTF8_FLAG : 0);
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

async function* contentOf(zip: ZipFile, entry: Entry): AsyncIterable<Buffer> {
  if (entry.isEncrypted()) throw new Error('it is protected by a password');
  const stream = await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry);
  // yauzl leaves the CRC unchecked, and Node has the function only from 20.15.
  const canCheck = typeof zlib.crc32 === 'function';
  let crc = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    if (canCheck) crc = zlib.crc32(chunk, crc);
    yield chunk;
  }
  if (canCheck && crc !== entry.crc32) throw new Error(`${nameOf(entry)} is damaged`);
}

/** The descriptor stays open. */
export async function* zipMembers(descriptor: number): AsyncIterable<Member> {
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const zip = await promisify<number, Options, ZipFile>(yauzl.fromFd)(descriptor, options);
  for (let entry = await nextEntry(zip); entry; entry = await nextEntry(zip)) {
    const name = nameOf(entry);
    const isUnix = MADE_ON_UNIX.includes(entry.versionMadeBy >> 8);
    const attributes = isUnix ? entry.externalFileAttributes >>> 16 : 0;
    const content = contentOf(zip, entry);
    if ((attributes & constants.S_IFMT) !== constants.S_IFLNK) {
      const mode = attributes & 0o777 || undefined;
      yield { name, kind: name.endsWith('/') ? 'folder' : 'file', mode, content };
    } else if (entry.uncompressedSize > MAX_LINK_BYTES) {
      throw new Error(`the link ${name} is damaged`);
    } else yield { name, kind: 'link', target: await text(content), content };
  }
}
