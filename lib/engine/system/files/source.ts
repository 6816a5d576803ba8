import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { assetPath, sourceKind } from '@/lib/engine/resources/source-kind';
import { verified } from './checksum';
import { chunksOf, digestOf, writeContent } from './content';
import type { Entry } from './entry';
import { explainFileError } from './errors';
import { withExisting } from './locate';
import { DEFAULT_FILE_MODE } from './mode';

export interface SourceProperties {
  source: string;
  checksum?: string;
}

/** A source on the host that is not there, or not yet: an earlier instance may make it. */
export class MissingSource extends Error {}

function parseUrl(source: string, { root }: ReadContext): URL {
  if (root !== undefined) throw new Error('URL sources cannot be used in a sandbox.');
  if (!URL.canParse(source)) throw new Error('source is not a valid URL.');
  return new URL(source);
}

/** How to name a source in messages. A URL's password and query often hold secrets. */
export function sourceLabel(source: string, context: ReadContext): string {
  if (sourceKind(source) !== 'url') return source;
  const { protocol, host, pathname } = parseUrl(source, context);
  return `${protocol}//${host}${pathname}`;
}

/** Hands `use` the asset or the host path, whether file or folder. */
export function withLocalSource<Result>(
  source: string,
  context: ReadContext,
  use: (entry: Entry) => Promise<Result>,
): Promise<Result> {
  const { assetDirectory, root } = context;
  if (sourceKind(source) === 'host path') {
    const path = /^file:/i.test(source) ? fileURLToPath(source) : source;
    return withExisting(path, context, { follow: true }, (entry) => {
      if (!entry) throw new MissingSource(`The source ${source} does not exist.`);
      return use(entry);
    });
  }
  const missing = () => new Error(`The configuration has no asset "${source}".`);
  if (assetDirectory === undefined) throw missing();
  // In a sandbox, the assets are a sandbox of their own.
  const path = resolve(root === undefined ? assetDirectory : '/', assetPath(source));
  const within = { ...context, root: root === undefined ? undefined : assetDirectory };
  return withExisting(path, within, { follow: true }, (entry) => {
    if (!entry) throw missing();
    return use(entry);
  });
}

/** A copy of a private host file is private. An asset's own mode says only whether it runs. */
export function modeOfCopy(source: string, { stats }: Entry): number {
  const mode = stats?.mode ?? DEFAULT_FILE_MODE;
  if (sourceKind(source) === 'host path') return mode & 0o755;
  return mode & 0o100 ? 0o755 : DEFAULT_FILE_MODE;
}

/** Streams a source. The stream fails at its end if the checksum is wrong. */
export async function withSourceStream<Result>(
  { source, checksum }: SourceProperties,
  context: ReadContext,
  use: (chunks: AsyncIterable<Uint8Array>, modeOfCopy?: number) => Promise<Result>,
): Promise<Result> {
  const label = sourceLabel(source, context);
  if (sourceKind(source) === 'url') {
    const { download } = await import('./download');
    const options = { label, isVerified: checksum !== undefined };
    return use(verified(download(parseUrl(source, context), options, context), checksum, label));
  }
  return withLocalSource(source, context, (file) => {
    file.expect('file');
    return file.opened((descriptor) => {
      const chunks = verified(chunksOf(descriptor, context.signal), checksum, label);
      return use(chunks, modeOfCopy(source, file));
    });
  });
}

/** Hands `use` a verified file on this machine, with the source's name, by path and open. */
export async function withSourceFile<Result>(
  properties: SourceProperties,
  context: ReadContext,
  use: (localPath: string, descriptor: number) => Promise<Result>,
): Promise<Result> {
  const { source, checksum } = properties;
  if (sourceKind(source) !== 'url') {
    return withLocalSource(source, context, (file) => {
      file.expect('file');
      return file.opened(async (descriptor) => {
        const chunks = chunksOf(descriptor, context.signal);
        if (checksum !== undefined) await digestOf(verified(chunks, checksum, source));
        return use(join(file.folder.hostPath, file.name), descriptor);
      });
    });
  }
  const name = posix.basename(parseUrl(source, context).pathname).replace(/[^\w.+~-]/g, '_');
  const folder = mkdtempSync(join(tmpdir(), 'mooring-download-'));
  const path = join(folder, name.slice(-200) || 'download');
  const descriptor = openSync(path, 'wx+', 0o600);
  try {
    await withSourceStream(properties, context, (chunks) => writeContent(descriptor, chunks)).catch(
      (error: unknown) => Promise.reject(explainFileError(error, path)),
    );
    return await use(path, descriptor);
  } finally {
    closeSync(descriptor);
    rmSync(folder, { recursive: true, force: true });
  }
}
