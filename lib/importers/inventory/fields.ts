import { createHash } from 'node:crypto';
import { isIP } from 'node:net';
import { readLimits } from '@/lib/engine/protocol/limits';
import type { Json } from '@/lib/engine/json/values';
import { BadEntry, quoted } from './problems';
import type { Destination, InventoryFile, InventoryHost, Place } from './types';

export const DEFAULT_PORT = 22;

const YES = /^(true|yes|y|on|1|x|✓|✔|wahr|ja|vrai|oui|verdadero|sí|si|vero|waar|sim)$/i;
const NO = /^(false|no|n|off|0|-|falsch|nein|faux|non|falso|onwaar|nee|não)$/i;

/** The lines that are neither blank nor comments, trimmed. */
export function meaningfulLines({ name, text }: InventoryFile): (Place & { text: string })[] {
  return text
    .split('\n')
    .map((line, index) => ({ file: name, line: index + 1, text: line.trim() }))
    .filter((line) => /^[^#;]/.test(line.text));
}

export function readPort(text: string): number {
  // A spreadsheet may show 2222 as 2,222 or 2222.00.
  const digits = text.replace(/[.,]00?$/, '').replace(/^(\d\d?)[.,'\s](\d{3})$/, '$1$2');
  const port = /^\+?\d+$/.test(digits) ? Number(digits) : 0;
  if (port >= 1 && port <= 65_535) return port;
  throw new BadEntry(`The port ${quoted(text)} is not a number from 1 to 65535.`);
}

export function readFlag(text: string, what: string): boolean {
  if (YES.test(text) || NO.test(text)) return YES.test(text);
  throw new BadEntry(`${what} must be yes or no, not ${quoted(text)}.`);
}

export function readDestination(text: string): Destination {
  const bare = text.replace(/^ssh:\/\/(.*?)\/?$/i, '$1');
  const at = bare.lastIndexOf('@');
  const user = at > 0 ? bare.slice(0, at) : undefined;
  if (user?.includes(':')) throw new BadEntry('An address must not hold a password.');
  const rest = bare.slice(at + 1);
  // An IPv6 address has a port only when it is in brackets.
  const [, address = rest, port] =
    /^\[([^\]]*)\](?::(.+))?$/.exec(rest) ?? /^([^:]+):([^:]+)$/.exec(rest) ?? [];
  return { address, user, port: port === undefined ? undefined : readPort(port) };
}

/** A number only when nothing is lost: `0644`, `1.10` and long serial numbers stay text. */
export function numberOrText(text: string): number | string {
  const isExact = /^-?[\d.]+$/.test(text) && String(Number(text)) === text;
  return isExact && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER ? Number(text) : text;
}

export function checkDepth(value: Json, levels = readLimits().nestingDepth): void {
  if (typeof value !== 'object' || value === null) return;
  if (levels === 0) {
    throw new BadEntry('A value is nested past the limit (MOORING_LIMIT_NESTING_DEPTH).');
  }
  for (const inner of Object.values(value)) checkDepth(inner, levels - 1);
}

export function hostKeyOf(algorithm: string, base64: string): InventoryHost['hostKey'] {
  const blob = Buffer.from(base64, 'base64');
  if (blob.toString('latin1', 4, 4 + algorithm.length) !== algorithm) return undefined;
  // A key is a series of fields, each led by its length.
  let end = 0;
  while (end + 4 <= blob.length) end += 4 + blob.readUInt32BE(end);
  if (end !== blob.length) return undefined;
  const digest = createHash('sha256').update(blob).digest('base64');
  return { algorithm, fingerprint: `SHA256:${digest.replace(/=+$/, '')}` };
}

function checkAddress(address: string): void {
  // The resolver would read 010.0.0.1 as octal, and 10.1 as 10.0.0.1.
  const mustBeIp = /^[\d.]+$|:/.test(address);
  const isName = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,254}$/u.test(address);
  if (mustBeIp ? isIP(address) : isName) return;
  const hint = /(^|\.)0\d/.test(address) && mustBeIp ? ' Leave out the leading zeros.' : '';
  throw new BadEntry(`${quoted(address)} is not a host name or an IP address.${hint}`);
}

export function checkLabel(label: string, what: string): void {
  if (/^[\p{L}\p{N}_][\p{L}\p{N}_.:=@+-]{0,99}$/u.test(label)) return;
  throw new BadEntry(
    `The ${what} ${quoted(label)} must be up to 100 letters, digits and _ . : = @ + - with no spaces.`,
  );
}

export function checkHost({ name, address, user, tags, environment }: InventoryHost): void {
  checkAddress(address);
  if (!/^\P{Cc}{1,200}$/u.test(name) || /^\.+$/.test(name)) {
    throw new BadEntry(`The name ${quoted(name)} must be one line of up to 200 characters.`);
  }
  if (user !== undefined && !/^\P{Cc}{1,255}$/u.test(user)) {
    throw new BadEntry(`${quoted(user)} is not a user name.`);
  }
  if (tags.length > 200) throw new BadEntry('A host can have at most 200 tags.');
  for (const tag of tags) checkLabel(tag, 'tag');
  if (environment !== undefined) checkLabel(environment, 'environment');
}
