import { mkdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder, startServer, type TestServer } from '@/e2e/support/server';
import { startSite } from './site';

export type Demo = Awaited<ReturnType<typeof startDemo>>;

/** The demo, with everything that might lead it out of its own folder pointing at `outside`. */
export async function startDemo() {
  const scratch = scratchFolder();
  const outside = path.join(scratch, 'outside');
  mkdirSync(outside);
  const env = {
    HOME: outside,
    TMPDIR: outside,
    MOORING_DATA_DIR: outside,
    DATABASE_URL: 'postgresql://127.0.0.1:2/real',
  };
  const options = { demo: true, dataDirectory: path.join(scratch, 'demo'), env, cwd: outside };
  const site = await startSite(options);
  let server: TestServer = site;

  return {
    ...{ ...site, scratch, outside },
    /** Stops it, and starts it again at the same address. Gives the exit code of the first. */
    async restart(meanwhile: () => Promise<void>) {
      const { code } = await server.stop();
      await meanwhile();
      server = await startServer({
        ...options,
        token: site.token,
        args: ['--port', new URL(site.url).port],
      });
      return code;
    },
    async stop() {
      await server.stop();
      rmSync(scratch, { recursive: true, force: true });
    },
  };
}
