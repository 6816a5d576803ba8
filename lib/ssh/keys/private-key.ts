import { createHash, createPrivateKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import ssh2, { type ParsedKey } from 'ssh2';
import { normaliseText } from '@/lib/engine/text/decode';
import { armour, encodeEd25519 } from './openssh-format';
import { describePublicKey } from './wire';

export interface KeyPair {
  privateKey: string;
  /** A line for `authorized_keys`. */
  publicKey: string;
  fingerprint: string;
}

export interface LoadedKey {
  parsed: ParsedKey;
  signingKey: KeyObject;
}

const BEGIN = /-----BEGIN ((?:[A-Z]+ )?PRIVATE KEY)-----/;
const PUBLIC_KEY = /(^|\s)(sk-)?(ssh|ecdsa)-\S+\s+AAAA|BEGIN [A-Z0-9 ]*PUBLIC KEY/;
const MAKE_ANOTHER = 'Make another with "ssh-keygen -t ed25519", or let Mooring generate one.';

function explainOtherText(text: string): string {
  if (text.includes('PuTTY-User-Key-File')) {
    return 'This key is in PuTTY format. Convert it with "puttygen key.ppk -O private-openssh -o key", or in PuTTYgen with Conversions, Export OpenSSH key.';
  }
  if (text.includes('BEGIN SSH2 ENCRYPTED PRIVATE KEY')) {
    return 'This key is in ssh.com format. Convert it with "ssh-keygen -i -f FILE".';
  }
  if (PUBLIC_KEY.test(text)) {
    return 'This is a public key. Give the private key: the file of the same name without ".pub".';
  }
  return 'This is not a private key. Give the whole file, from "-----BEGIN" to the end of the "-----END" line.';
}

/** Undoes what pasting does to a key: line endings, indentation, lines joined into one. */
function normalise(given: string): string {
  const text = normaliseText(given).replaceAll('\\n', '\n');
  const begin = BEGIN.exec(text);
  if (!begin?.[1]) throw new Error(explainOtherText(text));
  const footer = `-----END ${begin[1]}-----`;
  const end = text.indexOf(footer, begin.index);
  if (end < 0) throw new Error(`The key is cut off: its last line, "${footer}", is missing.`);

  const body = text.slice(begin.index + begin[0].length, end);
  const encryption = /^\s*Proc-Type:\s*(\S+)\s+DEK-Info:\s*(\S+)/.exec(body);
  const key = armour(begin[1], body.slice(encryption?.[0].length).replace(/\s/g, ''));
  if (!encryption) return key;
  return key.replace('\n', () => `\nProc-Type: ${encryption[1]}\nDEK-Info: ${encryption[2]}\n\n`);
}

/** The readable start of an OpenSSH key file, which names its cipher and its type. */
function opensshHeader(text: string): string {
  const [first, ...lines] = text.split('\n');
  if (!first?.includes('OPENSSH')) return '';
  return Buffer.from(lines.slice(0, 3).join(''), 'base64').toString('latin1');
}

/** ssh2 does not read PKCS #8, which is what OpenSSL and some clouds write. */
function fromPkcs8(text: string, passphrase?: string): string {
  const key = createPrivateKey({ key: text, passphrase });
  if (key.asymmetricKeyType === 'ed25519') return encodeEd25519(key, '');
  const type = key.asymmetricKeyType === 'ec' ? 'sec1' : 'pkcs1';
  return key.export({ type, format: 'pem' }).toString();
}

function tryParse(text: string, passphrase?: string): LoadedKey | undefined {
  try {
    const isPkcs8 = /^-----BEGIN (ENCRYPTED )?PRIVATE/.test(text);
    const parsed = ssh2.utils.parseKey(isPkcs8 ? fromPkcs8(text, passphrase) : text, passphrase);
    if (parsed instanceof Error) return undefined;
    return { parsed, signingKey: createPrivateKey(parsed.getPrivatePEM()) };
  } catch {
    return undefined;
  }
}

function parse(text: string, passphrase?: string): LoadedKey {
  const header = opensshHeader(text);
  if (/sk-(ssh|ecdsa)-/.test(header)) {
    throw new Error(
      `This key needs a hardware token, which a server cannot touch. ${MAKE_ANOTHER}`,
    );
  }
  if (header.includes('chacha20')) {
    throw new Error('The key uses an unsupported cipher. Encrypt it anew with "ssh-keygen -p".');
  }
  const encrypted = header.includes('bcrypt') || /ENCRYPTED( PRIVATE|\nDEK-Info)/.test(text);
  if (encrypted && !passphrase) throw new Error('This key is encrypted. Give its passphrase.');

  const key = tryParse(text, encrypted ? passphrase : undefined);
  if (!key && encrypted) throw new Error('The passphrase does not open this key.');
  if (!key) throw new Error('The key is damaged. Copy the whole file again.');
  if (key.parsed.type === 'ssh-dss') throw new Error(`DSA keys are obsolete. ${MAKE_ANOTHER}`);
  return key;
}

const CACHED_KEYS = 256;
const cache = new Map<string, LoadedKey>();

/** Cached, because a passphrase is slow to check by design and one key opens many hosts. */
export function loadPrivateKey(text: string, passphrase?: string): LoadedKey {
  const id = createHash('sha256')
    .update(JSON.stringify([text, passphrase]))
    .digest('base64');
  const key = cache.get(id) ?? parse(normalise(text), passphrase);
  if (cache.size >= CACHED_KEYS) cache.clear();
  cache.set(id, key);
  return key;
}

/** Checks a key that someone gave. An encrypted key stays encrypted. Errors say what to do. */
export function inspectPrivateKey(text: string, passphrase?: string): KeyPair {
  const { parsed } = loadPrivateKey(text, passphrase);
  const blob = parsed.getPublicSSH();
  const comment = parsed.comment.replace(/\s+/g, ' ');
  return {
    privateKey: normalise(text),
    publicKey: `${parsed.type} ${blob.toString('base64')} ${comment}`.trim(),
    fingerprint: describePublicKey(blob).fingerprint,
  };
}

/** Not ssh2's generator, which writes a broken file for a key that starts with a zero byte. */
export function generateKeyPair(comment: string): KeyPair {
  return inspectPrivateKey(encodeEd25519(generateKeyPairSync('ed25519').privateKey, comment));
}
