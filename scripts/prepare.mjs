// npm runs this before it packs Mooring, which includes installing it from a git URL.
import path from 'node:path';
import { build } from './build.mjs';
import { ROOT, runAsScript } from './support/commands.mjs';

await runAsScript(import.meta, async () => {
  // npm also runs it after installing a checkout's own packages, when nobody asked for a build.
  const { npm_command: command = '', INIT_CWD: startedIn = ROOT } = process.env;
  const isInCheckout = !path.relative(ROOT, startedIn).startsWith('..');
  if (isInCheckout && ['ci', 'install'].includes(command)) return;
  await build();
});
