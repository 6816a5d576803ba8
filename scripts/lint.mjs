import { run, runAsScript, toolPath } from './support/commands.mjs';
import { BRIEF_FLAGS } from './support/node-flags.mjs';

await runAsScript(import.meta, (args) => {
  const flags = [...BRIEF_FLAGS, '--max-semi-space-size=64'];
  run(process.execPath, [...flags, toolPath('eslint'), '.', ...args]);
});
