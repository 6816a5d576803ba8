import { requireRole } from '@/lib/fleet/access';
import { audit } from '@/lib/fleet/audit';
import type { Database } from '@/lib/fleet/database/client';
import { notFound } from '@/lib/fleet/errors';
import type { ApiToken, User } from '@/lib/fleet/generated/client';
import { type Caller, lesserRole, toRole } from './caller';
import { hashOf, inDays, newSecret } from './secrets';
import type { CreatedToken, NewToken, Token } from './shapes';

/** Lets people and secret scanners recognise a token. */
const MARK = 'mooring_';
const LAST_USED_PRECISION_MS = 60_000;

type OwnedToken = ApiToken & { owner: User | null };

/** A token never has more rights than its owner has now. */
function roleOf({ role, owner }: OwnedToken) {
  return lesserRole(toRole(role), toRole(owner?.role ?? role));
}

function present(row: OwnedToken): Token {
  return {
    id: row.id,
    name: row.name,
    prefix: row.prefix,
    role: roleOf(row),
    owner: row.owner?.email ?? null,
    createdAt: row.createdAt.toISOString(),
    expiresAt: row.expiresAt?.toISOString() ?? null,
    lastUsedAt: row.lastUsedAt?.toISOString() ?? null,
  };
}

/** Admins manage every token, and people their own. A lesser token manages only itself. */
function managedBy(caller: Caller) {
  if (caller.role === 'admin') return {};
  return caller.tokenId ? { id: caller.tokenId } : { ownerId: caller.id };
}

export async function listTokens(db: Database, caller: Caller): Promise<Token[]> {
  const rows = await db.apiToken.findMany({
    where: managedBy(caller),
    include: { owner: true },
    orderBy: { createdAt: 'desc' },
  });
  return rows.map(present);
}

export async function createToken(
  db: Database,
  caller: Caller,
  input: NewToken,
): Promise<CreatedToken> {
  const { name, role, expiresInDays } = input;
  requireRole(caller, role, `create a token with that role`);
  // Otherwise a token could outlive its own expiry or revocation.
  if (caller.tokenId) requireRole(caller, 'admin', 'create a token with another token');
  const secret = MARK + newSecret();
  return db.$transaction(async (tx) => {
    const owner = await tx.user.findUnique({ where: { id: caller.id } });
    const row = await tx.apiToken.create({
      data: {
        name,
        role,
        hash: hashOf(secret),
        prefix: secret.slice(0, MARK.length + 6),
        ownerId: owner?.id,
        expiresAt: expiresInDays ? inDays(expiresInDays) : null,
      },
    });
    await audit(tx, caller, {
      action: 'token.create',
      subject: name,
      detail: { id: row.id, role },
    });
    return { ...present({ ...row, owner }), secret };
  });
}

export async function revokeToken(db: Database, caller: Caller, id: string): Promise<void> {
  await db.$transaction(async (tx) => {
    const token = await tx.apiToken.findFirst({ where: { AND: [{ id }, managedBy(caller)] } });
    if (!token) throw notFound('token', id);
    await tx.apiToken.deleteMany({ where: { id } });
    await audit(tx, caller, { action: 'token.revoke', subject: token.name, detail: { id } });
  });
}

/** Who a bearer token stands for, unless it is unknown, revoked or expired. */
export async function callerOfToken(db: Database, secret: string): Promise<Caller | undefined> {
  const token = await db.apiToken.findUnique({
    where: { hash: hashOf(secret) },
    include: { owner: true },
  });
  const now = new Date();
  if (!token || (token.expiresAt && token.expiresAt <= now)) return undefined;
  if (now.getTime() - (token.lastUsedAt?.getTime() ?? 0) > LAST_USED_PRECISION_MS) {
    await db.apiToken.updateMany({ where: { id: token.id }, data: { lastUsedAt: now } });
  }
  const label = `token "${token.name}"`;
  return {
    id: token.ownerId ?? token.id,
    name: token.owner ? `${token.owner.email} (${label})` : label,
    role: roleOf(token),
    tokenId: token.id,
  };
}
