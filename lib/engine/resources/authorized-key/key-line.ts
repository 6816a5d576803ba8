import { createHash } from 'node:crypto';

const OPTIONS = /(?:"(?:\\"|[^"])*"|[^\s"])+/;
const KEY = /^(\S+)\s+([A-Za-z\d+/]+=*)(?:\s+(.*))?$/;
const OPTION = /(?:"(?:\\"|[^"])*"|[^,"])+/g;
/** A key's Base64 text is a series of fields; this many, where the type is known. */
const FIELD_COUNTS: Record<string, number> = { 'ssh-ed25519': 2, 'ssh-rsa': 3, 'ssh-dss': 5 };

export interface KeyLine {
  options: string[];
  type: string;
  base64: string;
  comment: string;
}

function isKey(type: string, base64: string): boolean {
  const bytes = Buffer.from(base64, 'base64');
  const fields: Buffer[] = [];
  let at = 0;
  while (at + 4 <= bytes.length) {
    const end = at + 4 + bytes.readUInt32BE(at);
    fields.push(bytes.subarray(at + 4, end));
    at = end;
  }
  const isWhole = at === bytes.length && fields.length >= (FIELD_COUNTS[type] ?? 2);
  return isWhole && String(fields[0]) === type.replace(/^rsa-sha2-\d+$/, 'ssh-rsa');
}

function parseKey(text: string, options: string): KeyLine | undefined {
  const [, type = '', base64 = '', comment = ''] = KEY.exec(text.trim()) ?? [];
  if (!isKey(type, base64)) return undefined;
  return { options: options.match(OPTION) ?? [], type, base64, comment };
}

/** Undefined for a comment or anything else that sshd would not take for a key. */
export function parseKeyLine(line: string): KeyLine | undefined {
  const text = line.trim();
  if (text.startsWith('#')) return undefined;
  const options = OPTIONS.exec(text)?.[0] ?? '';
  return parseKey(text, '') ?? parseKey(text.slice(options.length), options);
}

export function formatKeyLine({ options, type, base64, comment }: KeyLine): string {
  return [options.join(','), type, base64, comment].filter(Boolean).join(' ');
}

/** The messages never repeat the text, which could be a private key. */
export function parseDeclaredKey(text: string): KeyLine {
  if (/PRIVATE KEY|^PuTTY-User-Key/.test(text)) {
    throw new Error('key is a private key. Give the public one, from the .pub file.');
  }
  if (text.includes('BEGIN SSH2 PUBLIC KEY')) {
    throw new Error('key is in the SSH2 format. Convert it with: ssh-keygen -i -f FILE');
  }
  if (/[\r\n\0]/.test(text.trim())) throw new Error('key must be one key, on one line.');
  const key = parseKeyLine(text);
  if (!key) throw new Error('key is not a whole public key, such as "ssh-ed25519 AAAA… comment".');
  return key;
}

/** sshd ignores a key whose option has an unquoted value, so the quotes are added. */
export function parseDeclaredOptions(given: string | string[]): string[] {
  const list = typeof given === 'string' ? splitOptions(given) : given.flatMap(splitListed);
  return list.map((text) => {
    const option = text
      .trim()
      .replace(/^([\w-]+)=(?!")(.*)$/, (_all, name: string, value: string) => {
        return `${name}="${value.replaceAll('"', '\\"')}"`;
      });
    if (!/^[\w-]+(="(\\"|\\(?!")|[^"\\\r\n\0])*")?$/.test(option)) {
      throw new Error(`"${text}" is not a key option, such as no-pty or from="10.0.0.0/8".`);
    }
    return option;
  });
}

function splitOptions(text: string): string[] {
  const options = text.match(OPTION) ?? [];
  // With a stray quote the parts would not add up; the whole is then refused as one option.
  return options.join(',') === text ? options : [text];
}

/** In a list, `from=a,b` is one option. */
function splitListed(text: string): string[] {
  return /^[\w-]+=(?!")/.test(text) ? [text] : splitOptions(text);
}

/** As `ssh-keygen -l` names a key. */
export function describeKey({ base64, comment }: KeyLine): string {
  const digest = createHash('sha256').update(base64, 'base64').digest('base64');
  return `SHA256:${digest.replace(/=+$/, '')} ${comment}`.trim();
}
