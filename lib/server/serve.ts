import { createGateway } from '@/lib/api/http/gateway';
import { mountGateway } from '@/lib/api/http/mount';
import type { NewPerson } from '@/lib/fleet/accounts/shapes';
import { createSetupLink, createSignInLink } from '@/lib/fleet/accounts/shell';
import { migrate } from '@/lib/fleet/database/migrate';
import type { Fleet } from '@/lib/fleet/fleet';
import { shortCutApi } from './api-shortcut';
import { issueToken, type TokenOptions } from './commands';
import { prepareDataFolder } from './data-folder';
import { startDatabase } from './database';
import { lockOrMeet } from './folder-lock';
import { type Lifetime, type Service, startParts } from './lifetime';
import { servePages } from './pages';
import { loadSecretKey } from './secret-key';
import * as settings from './settings';
import { listen } from './web';
import { startFleet } from './worker';

export interface ServeOptions {
  dataDirectory?: string;
  /** 0 takes any free port. */
  port?: number;
  host?: string;
  /** `null` uses the embedded database even if DATABASE_URL is set. */
  databaseUrl?: string | null;
  /** `null` ignores MOORING_URL. */
  publicUrl?: string | null;
  /** Runs when everything works. The health check passes only once it has finished. */
  onReady?(server: RunningServer): unknown;
}

export interface RunningServer extends Service {
  /** The address it listens on. */
  url: string;
  dataDirectory: string;
  fleet: Fleet;
  /** The one-time link that creates the first admin, while there is none. */
  setupLink: string | undefined;
  /** A link that signs a person in for as long as it is valid. Creates the person if need be. */
  signInLink(person: NewPerson): Promise<string>;
  createToken(options: TokenOptions): Promise<string>;
}

async function takeFolder(lifetime: Lifetime, folder: string) {
  prepareDataFolder(folder);
  const outcome = await lockOrMeet(folder, 'server', (holder) => holder.kind === 'server');
  if ('holder' in outcome) {
    const { pid, url } = outcome.holder;
    throw new Error(
      `Mooring is already running on the data folder ${folder} ` +
        `(process ${pid}${url ? `, ${url}` : ''}). Stop it, or choose another with --data-dir.`,
    );
  }
  lifetime.defer(outcome.lock.release);
  return outcome.lock;
}

const orSetting = (given: string | null | undefined, setting: () => string | undefined) =>
  given === null ? undefined : (given ?? setting());

/** Starts the database, a worker and the web server. A process can hold one server at a time. */
export function serve(options: ServeOptions = {}): Promise<RunningServer> {
  return startParts(async (lifetime) => {
    const dataDirectory = settings.resolveDataDirectory(options.dataDirectory);
    const external = orSetting(options.databaseUrl, settings.externalDatabaseUrl);
    const publicUrl = orSetting(options.publicUrl, settings.configuredPublicUrl);
    const maxRequestBytes = settings.maxRequestBytes();
    const host = options.host ?? settings.variable('MOORING_HOST') ?? '127.0.0.1';

    const lock = await takeFolder(lifetime, dataDirectory);
    const listener = await listen(host, options.port ?? settings.configuredPort());
    lifetime.defer(listener.close);
    const linkBase = publicUrl ?? listener.url;

    const databaseUrl = await startDatabase(lifetime, dataDirectory, external);
    await migrate(databaseUrl);
    const secretKey = await loadSecretKey(dataDirectory, databaseUrl, { mayCreate: true });
    lock.announce({ url: linkBase, databaseUrl });
    const pages = servePages(lifetime);
    const fleet = await startFleet(lifetime, { databaseUrl, dataDirectory, secretKey });

    let ready = false;
    const isReady = () => ready;
    const gateway = createGateway({ fleet, publicUrl, maxRequestBytes, isReady });
    mountGateway(gateway);
    listener.serveWith(shortCutApi(gateway, pages));
    // Registered again, so that requests end before the fleet that they use is closed.
    lifetime.defer(listener.close);

    const setupPath = await createSetupLink(fleet.db);
    const server: RunningServer = {
      url: listener.url,
      dataDirectory,
      fleet,
      setupLink: setupPath && linkBase + setupPath,
      signInLink: async (person) => linkBase + (await createSignInLink(fleet.db, person)),
      createToken: (token) => issueToken(fleet.db, token),
      stop: lifetime.stop,
      stopped: lifetime.stopped,
    };
    await options.onReady?.(server);
    ready = true;
    return server;
  });
}
