import { Parser } from 'tar/parse';
import type { ReadEntry } from 'tar/read-entry';
import type { Member } from './member';

const KINDS: Record<string, Member['kind']> = {
  File: 'file',
  OldFile: 'file',
  ContiguousFile: 'file',
  Directory: 'folder',
  SymbolicLink: 'link',
  Link: 'hard link',
};

/** Each header, followed by its content. Nothing is read ahead of the consumer. */
async function* parse(chunks: AsyncIterable<Buffer>): AsyncGenerator<ReadEntry | Buffer> {
  const parsed: (ReadEntry | Buffer)[] = [];
  let failure: unknown;
  const parser = new Parser({ strict: true });
  parser.on('error', (error) => (failure ??= error));
  parser.on('ignoredEntry', ({ path, type }: ReadEntry) => {
    failure ??= new Error(`${path} is of the unsupported kind ${type}`);
  });
  parser.on('entry', (entry: ReadEntry) => {
    parsed.push(entry);
    entry.on('data', (chunk) => parsed.push(chunk));
  });
  for await (const chunk of chunks) {
    parser.write(chunk);
    if (failure) throw failure;
    yield* parsed.splice(0);
  }
  parser.end();
  if (failure) throw failure;
  yield* parsed;
}

export async function* tarMembers(chunks: AsyncIterable<Buffer>): AsyncIterable<Member> {
  const parts = parse(chunks);
  async function* content(size: number): AsyncIterable<Buffer> {
    for (let left = size; left > 0;) {
      const { value } = await parts.next();
      if (!Buffer.isBuffer(value)) throw new Error('it is cut off');
      left -= value.length;
      yield value;
    }
  }
  for await (const part of parts) {
    if (Buffer.isBuffer(part)) continue;
    const { path: name, type, mode, linkpath: target, size } = part;
    yield { name, kind: KINDS[type] ?? 'special file', mode, target, content: content(size) };
  }
}
