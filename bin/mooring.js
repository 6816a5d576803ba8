#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';

/** These need the engine alone, which loads far sooner than the rest of the command line. */
const ENGINE_COMMANDS = ['config', 'resource', 'function', 'schema', 'extension'];

/** As in dsc, these may stand before the command. */
const ENGINE_OPTION = /^(-[ltp]|--(trace-|progress-format|ignore-settings-file))/;

const args = process.argv.slice(2);
const [first = ''] = args;
const forEngine = ENGINE_COMMANDS.includes(first) || ENGINE_OPTION.test(first);
const entry = forEngine ? '../dist/engine.cjs' : '../dist/cli/main.js';

if (existsSync(new URL(entry, import.meta.url))) {
  const { main } = forEngine ? createRequire(import.meta.url)(entry) : await import(entry);
  const code = await main(args);
  if (typeof code === 'number') process.exitCode = code;
} else {
  console.error('Mooring is not built yet. Run "npm run build" in its folder.');
  process.exitCode = 1;
}
