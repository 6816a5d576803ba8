import type { Pool } from 'pg';
import { openDatabase, type Database } from './database/client';
import { HeldSessions, type HoldSettings } from './execution/held-sessions';
import { Requests } from './requests';
import { News } from './storage/news';
import { UpdateFeed } from './storage/updates';
import { Vault } from './storage/vault';

export interface FleetSettings {
  databaseUrl: string;
  dataDirectory: string;
  /** The bundled engine that hosts are given. */
  engineFile: string;
  /** 32 bytes, kept outside the database. */
  secretKey: Buffer;
  hold?: HoldSettings;
}

/** What every function in this folder works on. One per process. */
export interface Fleet {
  settings: FleetSettings;
  db: Database;
  pool: Pool;
  queuePool: Pool;
  vault: Vault;
  updates: UpdateFeed;
  news: News;
  requests: Requests;
  sessions: HeldSessions;
  close(): Promise<void>;
}

export function openFleet(
  settings: FleetSettings,
  database = openDatabase(settings.databaseUrl),
): Fleet {
  const updates = new UpdateFeed(settings.databaseUrl);
  const sessions = new HeldSessions(settings.hold);
  return {
    settings,
    db: database.db,
    pool: database.pool,
    queuePool: database.queuePool,
    vault: new Vault(settings.secretKey),
    updates,
    news: new News(database.db),
    requests: new Requests(),
    sessions,
    async close() {
      sessions.release();
      await updates.close();
      await database.close();
    },
  };
}
