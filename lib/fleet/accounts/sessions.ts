import { isAPIError } from 'better-auth/api';
import type { Actor } from '@/lib/fleet/access';
import { audit } from '@/lib/fleet/audit';
import type { Database } from '@/lib/fleet/database/client';
import type { User } from '@/lib/fleet/generated/client';
import { createAuth } from './auth';
import { actorFor } from './caller';

/** Values for Set-Cookie headers. */
type Cookies = string[];

export type Sessions = ReturnType<typeof openSessions>;

/** The cookies that a call sets, or undefined if better-auth turned it down. */
async function cookiesOf(call: Promise<{ headers: Headers }>): Promise<Cookies | undefined> {
  try {
    return (await call).headers.getSetCookie();
  } catch (error) {
    if (isAPIError(error) && error.statusCode < 500) return undefined;
    throw error;
  }
}

export function openSessions(db: Database, secretKey: Buffer) {
  const { api } = createAuth(db, secretKey);
  const withCookie = (cookie: string) => ({
    headers: new Headers({ cookie }),
    returnHeaders: true as const,
  });

  async function recordSignIn(user: User, address: string, method: 'password' | 'link') {
    await db.session.deleteMany({ where: { userId: user.id, expiresAt: { lt: new Date() } } });
    await audit(db, actorFor(user), {
      action: 'session.sign-in',
      subject: user.email,
      detail: { address, method },
    });
  }

  return {
    async actorOf(cookie: string): Promise<Actor | undefined> {
      const session = await api.getSession({ headers: new Headers({ cookie }) });
      return session ? actorFor(session.user) : undefined;
    },

    async signIn(body: { email: string; password: string }, address: string) {
      const cookies = await cookiesOf(api.signInEmail({ body, returnHeaders: true }));
      // Unknown addresses are not recorded: strangers could fill the log with them.
      const user = await db.user.findUnique({ where: { email: body.email } });
      if (user && cookies) await recordSignIn(user, address, 'password');
      else if (user)
        await audit(db, actorFor(user), {
          action: 'session.refused',
          subject: user.email,
          detail: { address },
        });
      return cookies;
    },

    async signInByLink(user: User, address: string): Promise<Cookies> {
      const { headers } = await api.startSession({
        body: { userId: user.id },
        returnHeaders: true,
      });
      await recordSignIn(user, address, 'link');
      return headers.getSetCookie();
    },

    async signOut(cookie: string): Promise<Cookies> {
      return (await cookiesOf(api.signOut(withCookie(cookie)))) ?? [];
    },

    /** Ends the person's other sessions. Undefined if the current password is wrong. */
    async changePassword(
      actor: Actor,
      cookie: string,
      passwords: { currentPassword: string; newPassword: string },
    ) {
      const body = { ...passwords, revokeOtherSessions: true };
      const cookies = await cookiesOf(api.changePassword({ ...withCookie(cookie), body }));
      if (cookies) {
        await db.accessLink.deleteMany({ where: { userId: actor.id } });
        await audit(db, actor, { action: 'person.set-password', subject: actor.name });
      }
      return cookies;
    },
  };
}
