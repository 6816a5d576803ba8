import { describePublicKey, strings, WireReader } from './wire';

export const CERTIFICATE_SUFFIX = '-cert-v01@openssh.com';

const USER_CERTIFICATE = 1;
const LATEST_DATE_SECONDS = 8.64e12;

export interface Certificate {
  blob: Buffer;
  /** The accounts it is good for. */
  principals: string[];
  validAfter: Date;
  validBefore: Date;
}

function readDate(reader: WireReader): Date {
  const seconds = Number(reader.take(8).readBigUInt64BE());
  return new Date(Math.min(seconds, LATEST_DATE_SECONDS) * 1000);
}

/** Follows PROTOCOL.certkeys in OpenSSH. */
function decode(blob: Buffer) {
  const reader = new WireReader(blob);
  const keyType = reader.string().toString().replace(CERTIFICATE_SUFFIX, '');
  reader.string(); // The nonce.
  const fields = Array.from({ length: keyType === 'ssh-ed25519' ? 1 : 2 }, () => reader.string());
  reader.take(8); // The serial number.
  const role = reader.take(4).readUInt32BE();
  reader.string(); // The identity.
  const names = new WireReader(reader.string());
  const principals: string[] = [];
  while (!names.atEnd) principals.push(names.string().toString());
  const [validAfter, validBefore] = [readDate(reader), readDate(reader)];
  const key = describePublicKey(strings(keyType, ...fields));
  return { key, role, certificate: { blob, principals, validAfter, validBefore } };
}

/** Checks that the text is a user certificate for the key with this fingerprint. */
export function inspectCertificate(text: string, keyFingerprint: string): Certificate {
  const [type, base64 = ''] = text.trim().split(/\s+/);
  if (!type?.endsWith(CERTIFICATE_SUFFIX)) {
    throw new Error('This is not an SSH certificate. Give the file that ends in "-cert.pub".');
  }
  let decoded;
  try {
    decoded = decode(Buffer.from(base64, 'base64'));
  } catch {
    throw new Error('The certificate is damaged. Copy the whole file again.');
  }
  if (decoded.role !== USER_CERTIFICATE) {
    throw new Error('This is a host certificate. Give a user certificate.');
  }
  if (decoded.key.fingerprint !== keyFingerprint) {
    throw new Error(`The certificate is for another key, ${decoded.key.fingerprint}.`);
  }
  return decoded.certificate;
}

/** The likely reason why a host refused it. */
export function explainRefusal(certificate: Certificate, user: string): string {
  const { principals, validAfter, validBefore } = certificate;
  const now = new Date();
  if (validBefore < now) return `The certificate expired at ${validBefore.toISOString()}.`;
  if (validAfter > now) return `The certificate is not valid until ${validAfter.toISOString()}.`;
  if (principals.length > 0 && !principals.includes(user)) {
    return `The certificate is for ${principals.join(', ')}.`;
  }
  return "Check that the host's TrustedUserCAKeys lists the authority that signed it.";
}
