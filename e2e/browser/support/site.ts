import type { BrowserContext } from '@playwright/test';
import { startServer, type ServerOptions } from '@/e2e/support/server';
import { createApiClient } from '@/lib/api/client';
import type { Me } from '@/lib/api/types';

export const PASSWORD = 'a long enough password';

export type Site = Awaited<ReturnType<typeof startSite>>;

/** A real server, with an admin's API client and a way to sign a browser in under any role. */
export async function startSite(options: ServerOptions = {}) {
  const server = await startServer(options);
  const api = createApiClient({ url: server.url, token: server.token });
  const sessions = new Map<string, Awaited<ReturnType<BrowserContext['cookies']>>>();

  /** The person is named after the role, and is invited on first use. */
  async function signIn(context: BrowserContext, role: Me['role'] = 'admin') {
    const known = sessions.get(role);
    if (known) return context.addCookies(known);

    const email = `${role}@example.com`;
    const { path } = await api.accounts.people.invite({ email, role });
    const token = new URL(path, server.url).searchParams.get('token');
    const data = { token, email, name: `Test ${role}`, password: PASSWORD };
    const reply = await context.request.post(`${server.url}/api/auth/setup`, { data });
    if (!reply.ok()) throw new Error(`Signing in failed: ${await reply.text()}`);
    sessions.set(role, await context.cookies());
  }

  return { ...server, api, signIn };
}
