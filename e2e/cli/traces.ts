import fs from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import type { TestServer } from '@/e2e/support/server';
import { withFolderDatabase } from '@/lib/server/database';

/** What each place holds, by the name of the place. */
export type Traces = Record<string, string | Buffer>;

/** The places that hold any of these texts, plainly, in hexadecimal or in Base64. */
export function placesWith(traces: Traces, ...texts: string[]): string[] {
  // Base64 depends on where in a longer value the text starts.
  const inBase64 = (text: string) =>
    [0, 1, 2].map((skip) => Buffer.from(text.slice(skip)).toString('base64').slice(0, -4));
  const forms = texts.flatMap((text) => [
    text,
    Buffer.from(text).toString('hex'),
    ...inBase64(text),
  ]);
  return Object.keys(traces).filter((place) => forms.some((form) => traces[place].includes(form)));
}

/** Files and processes come and go while they are being read. */
function readAll(files: string[]): Traces {
  const read = (file: string) => {
    try {
      return fs.readFileSync(file);
    } catch {
      return '';
    }
  };
  return Object.fromEntries(files.map((file) => [file, read(file)]));
}

/** The arguments of every process, those inside lab hosts included. */
export function commandLines(): Traces {
  const processes = fs.readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  return readAll(processes.map((id) => `/proc/${id}/cmdline`));
}

/** The write-ahead log also holds what has been deleted since, such as the payloads of jobs. */
export function writeAheadLog({ dataDirectory }: TestServer): Traces {
  const folder = path.join(dataDirectory, 'postgres/pg_wal');
  return readAll(fs.readdirSync(folder).map((name) => path.join(folder, name)));
}

export async function tables({ dataDirectory }: TestServer): Promise<Traces> {
  const { databaseUrl } = await withFolderDatabase(dataDirectory, async (found) => found);
  const client = new pg.Client({ connectionString: databaseUrl });
  await client.connect();
  try {
    const { rows: names } = await client.query(`
      SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables
      WHERE schemaname NOT IN ('pg_catalog', 'information_schema')`);
    const traces: Traces = {};
    for (const { name } of names) {
      traces[name] = JSON.stringify((await client.query(`SELECT row::text FROM ${name} row`)).rows);
    }
    return traces;
  } finally {
    await client.end();
  }
}

/** Every GET route in the API's own description, called with every one of `values` for its path. */
export async function apiReplies({ url, token }: TestServer, values: string[]): Promise<Traces> {
  const get = (route: string) =>
    fetch(`${url}/api/v1${route}`, { headers: { authorization: `Bearer ${token}` } });
  const fill = (route: string): string[] =>
    route.includes('{')
      ? values.flatMap((value) => fill(route.replace(/\{\w+\}/, value)))
      : [route];

  const { paths } = await (await get('/openapi.json')).json();
  const readable = Object.keys(paths).filter((route) => paths[route].get && route !== '/updates');
  const traces: Traces = {};
  for (const route of readable.flatMap(fill)) traces[route] = await (await get(route)).text();
  return traces;
}
