import { buffer } from 'node:stream/consumers';
import { limitVariable, readLimits } from '@/lib/engine/protocol/limits';
import { decodeText } from '@/lib/engine/text/decode';
import { messageOf } from '@/lib/engine/text/errors';
import type { Transaction } from '@/lib/fleet/database/client';
import { FleetError } from '@/lib/fleet/errors';
import { chunkCount, type AssetFile, type Content } from '@/lib/fleet/shapes/assets';

/** One query for each chunk, so that a slow host holds no connection and little memory. */
export async function* readContent(db: Transaction, { sha256, size }: Content) {
  for (let index = 0; index < chunkCount(size); index++) {
    const chunk = await db.assetChunk.findUnique({ where: { sha256_index: { sha256, index } } });
    if (!chunk) throw new FleetError('conflict', `The stored content ${sha256} is gone.`);
    yield chunk.data;
  }
}

/** For files that the server itself must understand: included documents and manifests. */
export async function readText(db: Transaction, file: AssetFile): Promise<string> {
  const { documentBytes } = readLimits();
  if (file.size > documentBytes) {
    const limit = `${documentBytes} bytes (${limitVariable('documentBytes')})`;
    throw new FleetError('invalid', `${file.path} is larger than the limit of ${limit}.`);
  }
  const bytes = await buffer(readContent(db, file));
  try {
    return decodeText(bytes);
  } catch (error) {
    throw new FleetError('invalid', `${file.path}: ${messageOf(error)}`);
  }
}
