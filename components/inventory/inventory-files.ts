import { errorMessage } from '@/components/api/errors';
import type { PickedFile } from '@/components/assets/picked-files';
import { formatBytes } from '@/components/ui/format';
import { decodeText } from '@/lib/engine/text/decode';

export interface InventoryFile {
  /** Tells a file from the one of the same path that it replaced. */
  id: number;
  path: string;
  text: string;
}

const LARGEST_FILE = 64 * 1024 * 1024;
let lastId = 0;

async function readOne({ path, content }: PickedFile): Promise<InventoryFile> {
  if (content.size > LARGEST_FILE) throw new Error(`It is over ${formatBytes(LARGEST_FILE)}.`);
  if (/\.(xlsx?|ods|numbers)$/i.test(path)) throw new Error('Save the sheet as CSV first.');
  const text = decodeText(new Uint8Array(await content.arrayBuffer()));
  if (/^\s*-----BEGIN [A-Z ]*PRIVATE KEY-----/.test(text)) {
    throw new Error('It is a private key. The preview asks for the keys that the inventory names.');
  }
  return { id: ++lastId, path, text };
}

/** The files as text, in whatever encoding they were saved, and why any was left out. */
export async function readInventoryFiles(picked: PickedFile[]) {
  const files: InventoryFile[] = [];
  const refusals: string[] = [];
  for (const file of picked) {
    try {
      files.push(await readOne(file));
    } catch (error) {
      refusals.push(`${file.path} was left out. ${errorMessage(error)}`);
    }
  }
  return { files, refusals };
}
