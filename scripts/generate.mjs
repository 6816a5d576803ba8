import { runAsScript, runTool } from './support/commands.mjs';

/** Writes the Prisma client into lib/fleet/generated, without using the network. */
export function generateClient() {
  runTool('prisma', ['generate'], {
    quiet: true,
    // Prisma downloads its schema engine unless told of one, though generating never runs it.
    env: { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
  });
}

await runAsScript(import.meta, generateClient);
