import type { ReadContext } from '@/lib/engine/resources/builtin';
import { readOptional } from '@/lib/engine/system/read-optional';
import { codeOf } from '@/lib/engine/text/errors';

export interface Password {
  /** Without the marks that lock it. */
  hash: string;
  locked: boolean;
}

export interface ShadowEntry extends Password {
  /** `YYYY-MM-DD` or `never`. */
  expires: string;
  /** The line as it is stored. */
  fields: string[];
}

const DAY_MS = 86_400_000;
const NO_PASSWORD = '*';
// Modular crypt, traditional DES, or a mark that no password matches.
const HASH = /^!*(\$[\w$./=,+-]+|[./0-9A-Za-z]{13}|\*[\w*]*)$|^!+$/;

export function parsePassword(field: string): Password {
  const hash = field.replace(/^!+/, '');
  const locked = hash !== field;
  // A bare "!" must not unlock into an empty field, which lets anybody in.
  return { hash: locked && hash === '' ? NO_PASSWORD : hash, locked };
}

export function formatPassword({ hash, locked }: Password): string {
  return locked ? `!${hash}` : hash;
}

/** Checked here and not in the schema, whose errors may quote the value. */
export function declaredPassword(passwordHash: string): Password {
  const field = passwordHash.trim();
  if (HASH.test(field)) return parsePassword(field);
  throw new Error('passwordHash is not a hash. Make one with "openssl passwd -6", or use "*".');
}

/** Days since 1970, as /etc/shadow counts them, or -1 for never. */
export function expiryDay(expires: string): number {
  if (expires === 'never') return -1;
  const day = Date.parse(expires) / DAY_MS;
  // Day 0 is read as "never" by some programs and as "expired" by others.
  if (day >= 1 && formatExpiry(String(day)) === expires) return day;
  throw new Error(`expires must be a real day after 1970-01-01, not ${expires}.`);
}

function formatExpiry(days: string): string {
  if (!/^\d{1,6}$/.test(days)) return 'never';
  return new Date(Number(days) * DAY_MS).toISOString().slice(0, 10);
}

async function readShadowFile(): Promise<string> {
  try {
    return (await readOptional('/etc/shadow')) ?? '';
  } catch (error) {
    if (codeOf(error) !== 'EACCES') throw error;
    throw new Error('Only root can read passwordHash, locked and expires. Turn on sudo.');
  }
}

export async function readShadow(
  name: string,
  context: ReadContext,
): Promise<ShadowEntry | undefined> {
  const lines = await context.shared('accounts:shadow', async () =>
    (await readShadowFile()).split('\n'),
  );
  const fields = lines.find((line) => line.startsWith(`${name}:`))?.split(':');
  return (
    fields && { ...parsePassword(fields[1] ?? ''), expires: formatExpiry(fields[7] ?? ''), fields }
  );
}
