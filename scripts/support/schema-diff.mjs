import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import { ROOT } from './commands.mjs';

const SCHEMA = path.join(ROOT, 'prisma/schema');
export const MIGRATIONS = path.join(ROOT, 'prisma/migrations');
/** Beside each migration: the schema that it arrives at, from which the next one starts. */
export const SNAPSHOT = 'schema.snapshot';
const WASM = path.join(ROOT, 'node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm');

/** @param {unknown} value */
const success = (value) => ({ ok: true, value });

/** Comparing two texts needs no database, yet the engine connects to one to learn its dialect. */
const DIALECT = { provider: 'postgres', adapterName: 'none' };
const NO_DATABASE = {
  ...DIALECT,
  queryRaw: async () => success({ columnNames: [], columnTypes: [], rows: [] }),
  executeRaw: async () => success(0),
  executeScript: async () => success(undefined),
  startTransaction: async () => success(undefined),
  dispose: async () => success(undefined),
};

// The package's own entry point imports the .wasm file, which needs a bundler.
const { instance } = await WebAssembly.instantiate(readFileSync(WASM), {
  './schema_engine_bg.js': /** @type {WebAssembly.ModuleImports} */ (bindings),
});
Reflect.get(bindings, '__wbg_set_wasm')(instance.exports);
/** @type {() => void} */ (instance.exports.__wbindgen_start)();

const adapter = { ...DIALECT, errorRegistry: {}, connect: async () => success(NO_DATABASE) };
const engine = await bindings.SchemaEngine.new({ datamodels: undefined }, () => {}, adapter);

/** Oldest first. */
export function migrationNames() {
  return readdirSync(MIGRATIONS)
    .filter((name) => /^\d/.test(name))
    .sort();
}

/** The files of prisma/schema as one text, without comments. */
export function currentSchema() {
  return readdirSync(SCHEMA)
    .filter((name) => name.endsWith('.prisma'))
    .sort()
    .map((name) => readFileSync(path.join(SCHEMA, name), 'utf8'))
    .join('\n')
    .replace(/^\s*(\/\/.*)?\n/gm, '');
}

/** @param {string} content */
function asTarget(content) {
  return {
    tag: /** @type {const} */ ('schemaDatamodel'),
    files: [{ path: 'schema.prisma', content }],
  };
}

/**
 * The SQL that leads from a migration to the current schema; empty when they agree.
 * @param {string | undefined} migration Without one, the SQL starts from an empty database.
 */
export async function sqlNeededAfter(migration) {
  const { exitCode, stdout } = await engine.diff({
    from: migration
      ? asTarget(readFileSync(path.join(MIGRATIONS, migration, SNAPSHOT), 'utf8'))
      : { tag: 'empty' },
    to: asTarget(currentSchema()),
    script: true,
    exitCode: true,
    filters: { externalTables: [], externalEnums: [] },
  });
  return exitCode === 0 ? '' : `${stdout?.trim()}\n`;
}
