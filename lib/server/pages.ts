import { existsSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import path from 'node:path';
import { log } from '@/lib/fleet/log';
import { packageRoot } from '@/lib/fleet/package-root';
import type { Lifetime } from './lifetime';

async function loadNext(dir: string) {
  const { default: next } = await import('next');
  const app = next({ dir, dev: false });
  // Next.js reports on its config file, and has no setting to keep that off standard output.
  const print = console.log;
  console.log = () => {};
  await app.prepare().finally(() => (console.log = print));
  return app;
}

/**
 * Serves the built Next.js application. It loads when the first page is asked for, so that a
 * server is back at its work sooner after a restart.
 */
export function servePages(lifetime: Lifetime): RequestListener {
  const dir = packageRoot();
  if (!existsSync(path.join(dir, '.next/BUILD_ID'))) {
    throw new Error(`The dashboard is not built. Run "npm run build" in ${dir}.`);
  }
  Object.assign(process.env, { NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1' });
  let loading: ReturnType<typeof loadNext> | undefined;
  lifetime.defer(async () => (await loading?.catch(() => undefined))?.close());

  return async (request, response) => {
    try {
      const app = await (loading ??= loadNext(dir));
      await app.getRequestHandler()(request, response);
    } catch (err) {
      log.error({ err }, 'The dashboard could not be served');
      if (!response.headersSent) response.writeHead(500, { 'content-type': 'text/plain' });
      response.end("The dashboard could not be served. The server's log has the cause.\n");
    }
  };
}
