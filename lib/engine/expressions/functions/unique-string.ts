const MULTIPLIER = 0xc6a4a7935bd1e995n;
const SHIFT = 47n;
const BASE32 = 'abcdefghijklmnopqrstuvwxyz234567';

const times = (value: bigint) => BigInt.asUintN(64, value * MULTIPLIER);
const fold = (value: bigint) => value ^ (value >> SHIFT);

/** MurmurHash64A with seed 0. */
function murmur64(bytes: Buffer): bigint {
  const wholeWords = bytes.length - (bytes.length % 8);
  let hash = times(BigInt(bytes.length));
  for (let offset = 0; offset < wholeWords; offset += 8) {
    hash = times(hash ^ times(fold(times(bytes.readBigUInt64LE(offset)))));
  }
  if (wholeWords < bytes.length) {
    const tail = Buffer.alloc(8);
    bytes.copy(tail, 0, wholeWords);
    hash = times(hash ^ tail.readBigUInt64LE());
  }
  return fold(times(fold(hash)));
}

/** The hash's little-endian bytes in base32, which makes 13 characters. */
export function uniqueString(parts: string[]): string {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(murmur64(Buffer.from(parts.join('-'))));
  const bits = bytes.readBigUInt64BE() << 1n;
  return [...bits.toString(32).padStart(13, '0')]
    .map((digit) => BASE32[parseInt(digit, 32)])
    .join('');
}
