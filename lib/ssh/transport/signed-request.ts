import { sign, type KeyObject } from 'node:crypto';
import type { Client } from 'ssh2';
import { CERTIFICATE_SUFFIX } from '@/lib/ssh/keys/certificate';
import type { LoadedKey } from '@/lib/ssh/keys/private-key';
import { positiveInteger, strings } from '@/lib/ssh/keys/wire';

const USERAUTH_REQUEST = 50;

const DIGESTS: Record<string, string> = {
  'ssh-rsa': 'sha1',
  'rsa-sha2-256': 'sha256',
  'rsa-sha2-512': 'sha512',
  'ecdsa-sha2-nistp256': 'sha256',
  'ecdsa-sha2-nistp384': 'sha384',
  'ecdsa-sha2-nistp521': 'sha512',
};

/** The private parts of ssh2 that are used here. Every test that signs in with a key covers them. */
interface Protocol {
  authPK(user: string, key: unknown, algorithm?: string): void;
  _kex: { sessionID: Buffer };
  _authsQueue: string[];
  _packetRW: {
    write: { allocStart: number; alloc(size: number): Buffer; finalize(packet: Buffer): Buffer };
  };
  _cipher: { encrypt(packet: Buffer): void };
}

function signature(algorithm: string, data: Buffer, key: KeyObject): Buffer {
  const raw = sign(DIGESTS[algorithm], data, { key, dsaEncoding: 'ieee-p1363' });
  if (!algorithm.startsWith('ecdsa')) return strings(algorithm, raw);
  const halves = [raw.subarray(0, raw.length / 2), raw.subarray(raw.length / 2)];
  return strings(algorithm, strings(...halves.map(positiveInteger)));
}

/**
 * Replaces ssh2's public key request (RFC 4252, section 7), which cannot carry a certificate and
 * spends a round trip on asking whether the key would do.
 */
export function sendSignedRequests(client: Client, key: LoadedKey, certificate?: Buffer): void {
  const protocol = (client as Client & { _protocol: Protocol })._protocol;
  protocol.authPK = (user, _key, algorithm = key.parsed.type) => {
    const request = Buffer.concat([
      Buffer.of(USERAUTH_REQUEST),
      strings(user, 'ssh-connection', 'publickey'),
      Buffer.of(1),
      certificate
        ? strings(algorithm + CERTIFICATE_SUFFIX, certificate)
        : strings(algorithm, key.parsed.getPublicSSH()),
    ]);
    const signed = Buffer.concat([strings(protocol._kex.sessionID), request]);
    const payload = Buffer.concat([request, strings(signature(algorithm, signed, key.signingKey))]);

    const writer = protocol._packetRW.write;
    const packet = writer.alloc(payload.length);
    packet.set(payload, writer.allocStart);
    protocol._authsQueue.push('publickey');
    protocol._cipher.encrypt(writer.finalize(packet));
  };
}
