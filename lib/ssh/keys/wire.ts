import { createHash } from 'node:crypto';
import type { HostKey } from '@/lib/ssh/types';

// The data types of RFC 4251, in which keys, certificates and signatures are written.

export function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** Each part, preceded by its length. */
export function strings(...parts: (string | Uint8Array)[]): Buffer {
  const buffers = parts.map((part) => Buffer.from(part));
  return Buffer.concat(buffers.flatMap((buffer) => [uint32(buffer.length), buffer]));
}

/** The shortest two's complement form of a positive number. */
export function positiveInteger(bytes: Buffer): Buffer {
  const digits = bytes.subarray(bytes.findIndex((byte) => byte !== 0));
  return digits.readInt8() < 0 ? Buffer.concat([Buffer.of(0), digits]) : digits;
}

export class WireReader {
  private offset = 0;

  constructor(private readonly bytes: Buffer) {}

  get atEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  take(length: number): Buffer {
    if (this.offset + length > this.bytes.length) throw new Error('The data is cut off.');
    return this.bytes.subarray(this.offset, (this.offset += length));
  }

  string(): Buffer {
    return this.take(this.take(4).readUInt32BE());
  }
}

export function describePublicKey(blob: Buffer): HostKey {
  const digest = createHash('sha256').update(blob).digest('base64');
  return {
    algorithm: new WireReader(blob).string().toString(),
    fingerprint: `SHA256:${digest.replace(/=+$/, '')}`,
  };
}
