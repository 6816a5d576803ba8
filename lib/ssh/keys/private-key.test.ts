import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { encodeEd25519 } from './openssh-format';
import { generateKeyPair, inspectPrivateKey } from './private-key';

const key = generateKeyPair('ops@example.com');

describe('a private key', () => {
  it.each([
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['no last newline', (text) => text.trimEnd()],
    ['a byte-order mark', (text) => `\uFEFF${text}`],
    ['indentation', (text) => text.replace(/^/gm, '    ')],
    ['its lines joined', (text) => text.replaceAll('\n', ' ')],
    ['the quotes and escapes of JSON', (text) => JSON.stringify(text)],
  ])('is mended when pasted with %s', (_name, mangle) => {
    expect(inspectPrivateKey(mangle(key.privateKey))).toEqual(key);
  });

  it.each([
    [key.publicKey, /This is a public key/],
    ['PuTTY-User-Key-File-3: ssh-ed25519\nEncryption: none', /puttygen/],
    [key.privateKey.slice(0, 200), /cut off/],
    [key.privateKey.split('\n').toSpliced(3, 1).join('\n'), /damaged/],
    ['hunter2', /not a private key/],
    ['', /not a private key/],
  ])('is refused with advice (%#)', (text, message) => {
    expect(() => inspectPrivateKey(text)).toThrow(message);
  });

  it.each(['sec1', 'pkcs8'] as const)('needs its passphrase, and stays encrypted (%s)', (type) => {
    const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const plain = inspectPrivateKey(privateKey.export({ type, format: 'pem' }).toString());
    const text = privateKey
      .export({ type, format: 'pem', cipher: 'aes-128-cbc', passphrase: 'sesame' })
      .toString();
    expect(() => inspectPrivateKey(text)).toThrow('Give its passphrase');
    expect(() => inspectPrivateKey(text, 'wrong')).toThrow('does not open');
    expect(inspectPrivateKey(text, 'sesame')).toEqual({ ...plain, privateKey: text });
  });

  it('ignores a passphrase that it does not need', () => {
    expect(inspectPrivateKey(key.privateKey, 'sesame')).toEqual(key);
  });

  it('is written correctly when its public half starts with a zero byte', () => {
    const der = Buffer.from(`302e020100300506032b657004220420${'00'.repeat(32)}`, 'hex');
    const keyFor = (seed: number) => {
      der.writeUInt16BE(seed, der.length - 2);
      return createPrivateKey({ key: der, format: 'der', type: 'pkcs8' });
    };
    const pointOf = (seed: number) =>
      Buffer.from(keyFor(seed).export({ format: 'jwk' }).x!, 'base64url');
    let seed = 0;
    while (pointOf(seed)[0] !== 0) seed++;

    const { publicKey } = inspectPrivateKey(encodeEd25519(keyFor(seed), ''));
    expect(Buffer.from(publicKey.split(' ')[1], 'base64').subarray(-32)).toEqual(pointOf(seed));
  });
});
