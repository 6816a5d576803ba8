import { limitVariable, readLimits } from '@/lib/engine/protocol/limits';
import type { ContentRequest, StagedFile, StageReply } from '@/lib/engine/protocol/messages';
import { messageOf } from '@/lib/engine/text/errors';
import { HostError } from '@/lib/ssh/errors';
import type { Asset } from '@/lib/ssh/types';
import { invalidReply } from './replies';

const PIECE_BYTES = 384 * 1024;

/** Enough to keep a distant host busy, while bounding what the server holds in memory. */
const PIECES_IN_FLIGHT = 16;

type Piece = Omit<ContentRequest, 'id'>;

export interface StagingRequests {
  stage(files: StagedFile[]): Promise<StageReply>;
  send(piece: Piece): Promise<unknown>;
}

async function* piecesOf(asset: Asset): AsyncGenerator<Piece> {
  const { sha256, executable } = asset;
  let offset = 0;
  const piece = (bytes: Buffer, last: boolean): Piece => {
    const data = bytes.toString('base64');
    const start = offset;
    offset += bytes.length;
    return { kind: 'content', sha256, executable, offset: start, data, last };
  };

  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of asset.open()) {
    held = Buffer.concat([held, chunk]);
    for (; held.length > PIECE_BYTES; held = held.subarray(PIECE_BYTES)) {
      yield piece(held.subarray(0, PIECE_BYTES), false);
    }
  }
  yield piece(held, true);
}

function failedToSend(asset: Asset, error: unknown): HostError {
  const kind = error instanceof HostError ? error.kind : 'install';
  return new HostError(kind, `The asset ${asset.path} could not be sent. ${messageOf(error)}`);
}

async function sendAll(assets: Asset[], requests: StagingRequests, signal?: AbortSignal) {
  const inFlight: Promise<unknown>[] = [];
  let failure: HostError | undefined;
  for (const asset of assets) {
    const fail = (error: unknown) => (failure ??= failedToSend(asset, error));
    try {
      for await (const piece of piecesOf(asset)) {
        if (failure || signal?.aborted) break;
        inFlight.push(requests.send(piece).catch(fail));
        if (inFlight.length >= PIECES_IN_FLIGHT) await inFlight.shift();
      }
    } catch (error) {
      fail(error);
    }
    if (failure || signal?.aborted) break;
  }
  await Promise.all(inFlight);
  signal?.throwIfAborted();
  if (failure) throw failure;
}

function checkSizes(assets: Asset[]): void {
  const { assetBytes } = readLimits();
  const large = assets.find(({ size }) => size > assetBytes);
  if (!large) return;
  throw new HostError(
    'install',
    `The asset ${large.path} is larger than the limit of ${assetBytes} bytes (${limitVariable('assetBytes')}).`,
  );
}

/** Returns a folder on the host that holds these files, having sent only the content it lacked. */
export async function stage(
  assets: Asset[],
  requests: StagingRequests,
  signal?: AbortSignal,
): Promise<string> {
  checkSizes(assets);
  const files = assets.map(({ path, sha256, size, executable }) => ({
    path,
    sha256,
    size,
    executable,
  }));
  const first = await requests.stage(files);
  if (first.directory) return first.directory;

  const missing = new Set(first.missing);
  // Deleting as it goes leaves one asset for each content.
  const wanted = assets.filter(({ sha256 }) => missing.delete(sha256));
  await sendAll(wanted, requests, signal);

  const { directory } = await requests.stage(files);
  if (!directory) throw invalidReply('it asks again for content that it has accepted.');
  return directory;
}
