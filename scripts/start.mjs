import { build } from './build.mjs';
import { runAsScript } from './support/commands.mjs';

await runAsScript(import.meta, async (args) => {
  await build();
  // In this process, so that signals reach the server itself.
  process.argv.splice(2, Infinity, 'serve', ...args);
  await import('../bin/mooring.js');
});
