/**
 * For a Node that runs for minutes at most. Optimising all code that is merely warm, and Prisma's
 * WebAssembly, costs such a process more than it saves. Later Nodes lack the second flag.
 */
export const BRIEF_FLAGS = [
  '--liftoff-only',
  ...(parseInt(process.versions.node) === 20 ? ['--interrupt-budget=2000000'] : []),
];
