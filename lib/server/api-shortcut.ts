import type { RequestListener } from 'node:http';
import { createRequestListener } from '@remix-run/node-fetch-server';
import compression from 'compression';
import type { Gateway } from '@/lib/api/http/mount';
import { log } from '@/lib/fleet/log';

/** Express is not needed for it, though its types say so. */
type Middleware = (...args: [...Parameters<RequestListener>, next: () => void]) => void;

const DIRECT_PATHS = /^\/api\/(v1\/|health$)/;

/**
 * Answers the API without Next.js, whose routing is a third of the work of a small request. A
 * screen makes many at once. Everything else goes to `rest`.
 */
export function shortCutApi(gateway: Gateway, rest: RequestListener): RequestListener {
  const compress = compression() as Middleware;
  const answer = createRequestListener((request) => gateway.handle(request), {
    host: 'localhost',
    onError: (err) => log.error({ err }, 'An answer could not be sent'),
  });
  return (request, response) => {
    if (!DIRECT_PATHS.test(request.url ?? '')) return rest(request, response);
    // The unread rest of a refused body would block the connection for its next request.
    response.once('finish', () => request.removeAllListeners('data').resume());
    compress(request, response, () => answer(request, response));
  };
}
