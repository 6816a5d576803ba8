import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';

const CIPHER = 'aes-256-gcm';
const FORMAT = 'v1';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Encrypts what the database must hold but never reveal. */
export class Vault {
  /** Tells keys apart without giving them away. */
  readonly keyId: string;
  readonly #key: Buffer;

  constructor(key: Buffer) {
    if (key.length !== 32) throw new Error('The encryption key must be 32 bytes long.');
    this.#key = key;
    this.keyId = createHmac('sha256', key).update('key id').digest('hex').slice(0, 12);
  }

  seal(text: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.#key, nonce);
    const body = Buffer.concat([cipher.update(text, 'utf8'), cipher.final()]);
    const packed = Buffer.concat([nonce, cipher.getAuthTag(), body]);
    return [FORMAT, this.keyId, packed.toString('base64')].join(':');
  }

  open(sealed: string): string {
    const [format, keyId, base64 = ''] = sealed.split(':');
    if (format !== FORMAT || keyId !== this.keyId) {
      throw new Error('A stored secret was encrypted with another key than this server has.');
    }
    const packed = Buffer.from(base64, 'base64');
    const bodyStart = NONCE_BYTES + TAG_BYTES;
    const decipher = createDecipheriv(CIPHER, this.#key, packed.subarray(0, NONCE_BYTES));
    decipher.setAuthTag(packed.subarray(NONCE_BYTES, bodyStart));
    return Buffer.concat([
      decipher.update(packed.subarray(bodyStart)),
      decipher.final(),
    ]).toString();
  }
}
