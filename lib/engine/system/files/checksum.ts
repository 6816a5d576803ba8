import { createHash } from 'node:crypto';

const ALGORITHM_BY_LENGTH: Record<number, string> = {
  32: 'md5',
  40: 'sha1',
  56: 'sha224',
  64: 'sha256',
  96: 'sha384',
  128: 'sha512',
};

export interface Checksum {
  algorithm: string;
  digest: string;
}

export function formatChecksum({ algorithm, digest }: Checksum): string {
  return `${algorithm}:${digest}`;
}

/** Takes `sha256:HEX` or bare hex, in either case. */
export function parseChecksum(text: string): Checksum {
  const [, named, digest = ''] =
    /^(?:([\w-]+)[:=]\s*)?([\da-f]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const algorithm = ALGORITHM_BY_LENGTH[digest.length];
  if (!algorithm || (named !== undefined && named.replace('-', '') !== algorithm)) {
    throw new Error(`"${text}" is not a checksum. Write "sha256:" and 64 hexadecimal digits.`);
  }
  return { algorithm, digest };
}

/** Passes the chunks on, and fails at their end unless they have the checksum. */
export async function* verified(
  chunks: AsyncIterable<Uint8Array>,
  checksum: string | undefined,
  label: string,
): AsyncIterable<Uint8Array> {
  if (checksum === undefined) return yield* chunks;
  const expected = parseChecksum(checksum);
  const hash = createHash(expected.algorithm);
  for await (const chunk of chunks) {
    hash.update(chunk);
    yield chunk;
  }
  const digest = hash.digest('hex');
  if (digest !== expected.digest) {
    const [found, wanted] = [{ ...expected, digest }, expected].map(formatChecksum);
    throw new Error(`${label} has the checksum ${found}, not ${wanted}.`);
  }
}
