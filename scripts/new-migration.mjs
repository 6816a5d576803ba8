import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { generateClient } from './generate.mjs';
import { runAsScript } from './support/commands.mjs';
import {
  currentSchema,
  migrationNames,
  MIGRATIONS,
  SNAPSHOT,
  sqlNeededAfter,
} from './support/schema-diff.mjs';

const USAGE = `Usage: node scripts/new-migration.mjs NAME     add a migration, such as add_waivers
       node scripts/new-migration.mjs --amend  rewrite the newest one, if never released`;

/** Whatever follows this line in a migration survives --amend. */
const CUSTOM_SQL = '-- Custom SQL';

/** @param {string} file */
function customSqlOf(file) {
  const sql = readFileSync(file, 'utf8');
  return sql.includes(CUSTOM_SQL) ? sql.slice(sql.indexOf(CUSTOM_SQL)) : `${CUSTOM_SQL}\n`;
}

await runAsScript(import.meta, async ([argument = '']) => {
  if (!/^(--amend|[a-z][a-z0-9_]*)$/.test(argument)) throw new Error(USAGE);
  const amend = argument === '--amend';
  const earlier = migrationNames();
  const name = amend ? earlier.pop() : `${String(earlier.length + 1).padStart(4, '0')}_${argument}`;
  if (!name) throw new Error('There is no migration to amend.');

  generateClient();
  const file = path.join(MIGRATIONS, name, 'migration.sql');
  const sql = await sqlNeededAfter(earlier.at(-1));
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, `${sql}\n${amend ? customSqlOf(file) : `${CUSTOM_SQL}\n`}`);
  writeFileSync(path.join(MIGRATIONS, name, SNAPSHOT), currentSchema());
  console.log(`Wrote ${path.relative('', file)}${sql ? '' : ', with no change of schema'}.`);
});
