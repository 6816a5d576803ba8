import { ORPCError } from '@orpc/server';
import { router } from '@/lib/api/router';
import type { Caller } from '@/lib/fleet/accounts/caller';
import { openSessions } from '@/lib/fleet/accounts/sessions';
import { callerOfToken } from '@/lib/fleet/accounts/tokens';
import type { Fleet } from '@/lib/fleet/fleet';
import { serveAuth } from './auth-routes';
import { errorResponse, toApiError } from './errors';
import { guardEventStream } from './event-stream';
import type { Gateway } from './mount';
import { describeApi } from './openapi';
import { isCrossSite } from './origin';
import { serveProcedures } from './procedures';
import { API_POLICY } from './security-headers';

interface GatewaySettings {
  fleet: Fleet;
  /** The origin of a reverse proxy in front, if any. */
  publicUrl?: string;
  maxRequestBytes: number;
  isReady(): boolean;
}

/** Safe to reach by following a link from elsewhere: the first holds a secret, the other none. */
const LINKABLE = ['/api/auth/link', '/api/health'];

/** Decides who is calling, and answers everything under /api. */
export function createGateway(settings: GatewaySettings): Gateway {
  const { fleet, publicUrl } = settings;
  const sessions = openSessions(fleet.db, fleet.settings.secretKey);
  const handleAuth = serveAuth(fleet.db, sessions, publicUrl);
  const handleProcedure = serveProcedures<{ fleet: Fleet; actor: Caller }>(router, {
    prefix: '/api/v1',
    maxBodyBytes: settings.maxRequestBytes,
  });
  let description: Promise<object> | undefined;

  /** Other schemes are left alone: a proxy in front may ask for a password of its own. */
  const bearerOf = (headers: Headers) =>
    /^Bearer\s+(.*)$/i.exec(headers.get('authorization') ?? '')?.[1];

  async function identify(headers: Headers): Promise<Caller | undefined> {
    const token = bearerOf(headers);
    if (token !== undefined) return callerOfToken(fleet.db, token);
    const cookie = headers.get('cookie');
    return cookie ? sessions.actorOf(cookie) : undefined;
  }

  async function health(): Promise<Response> {
    const answers = await fleet.db.$queryRaw`SELECT 1`.then(
      () => true,
      () => false,
    );
    if (answers && settings.isReady()) return Response.json({ status: 'ok' });
    return Response.json({ status: answers ? 'starting' : 'no database' }, { status: 503 });
  }

  async function route(request: Request, path: string): Promise<Response> {
    const { headers } = request;
    if (isCrossSite(headers, publicUrl) && !LINKABLE.includes(path)) {
      throw new ORPCError('FORBIDDEN', {
        message:
          'Requests from another site are refused. Behind a proxy, set MOORING_URL to the address in the browser.',
      });
    }
    if (path === '/api/health') return health();
    if (path.startsWith('/api/auth/')) return handleAuth(request);

    const actor = await identify(headers);
    if (!actor) {
      throw new ORPCError('UNAUTHORIZED', {
        message:
          bearerOf(headers) === undefined
            ? 'Sign in, or send an API token as "Authorization: Bearer TOKEN".'
            : 'The API token is unknown, revoked or expired.',
      });
    }
    if (path === '/api/v1/openapi.json')
      return Response.json(await (description ??= describeApi()));

    const response = await handleProcedure(request, { fleet, actor });
    if (!response.headers.get('content-type')?.startsWith('text/event-stream')) return response;
    return guardEventStream(response, async () => (await identify(headers))?.role === actor.role);
  }

  return {
    isSignedIn: async (headers) => (await identify(headers)) !== undefined,
    async handle(request) {
      const { pathname } = new URL(request.url);
      const response = await route(request, pathname).catch((error: unknown) =>
        errorResponse(toApiError(error, pathname)),
      );
      response.headers.set('content-security-policy', API_POLICY);
      if (!response.headers.has('cache-control')) response.headers.set('cache-control', 'no-store');
      return response;
    },
  };
}
