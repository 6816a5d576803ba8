import { randomBytes, type KeyObject } from 'node:crypto';
import { strings, uint32 } from './wire';

const BLOCK_BYTES = 8;

export function armour(label: string, base64: string): string {
  const width = label.startsWith('OPENSSH') ? 70 : 64;
  const lines = base64.match(new RegExp(`.{1,${width}}`, 'g')) ?? [];
  return [`-----BEGIN ${label}-----`, ...lines, `-----END ${label}-----\n`].join('\n');
}

/** An unencrypted key file, as PROTOCOL.key in OpenSSH describes it. */
export function encodeEd25519(key: KeyObject, comment: string): string {
  const { d = '', x = '' } = key.export({ format: 'jwk' });
  const point = Buffer.from(x, 'base64url');
  const secret = Buffer.concat([Buffer.from(d, 'base64url'), point]);
  const publicBlob = strings('ssh-ed25519', point);

  const check = randomBytes(4);
  const body = Buffer.concat([check, check, publicBlob, strings(secret, comment)]);
  const paddingBytes = (BLOCK_BYTES - (body.length % BLOCK_BYTES)) % BLOCK_BYTES;
  const padding = Uint8Array.from({ length: paddingBytes }, (_, index) => index + 1);

  const file = Buffer.concat([
    Buffer.from('openssh-key-v1\0'),
    strings('none', 'none', ''),
    uint32(1),
    strings(publicBlob, Buffer.concat([body, padding])),
  ]);
  return armour('OPENSSH PRIVATE KEY', file.toString('base64'));
}
