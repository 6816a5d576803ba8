import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { BRIEF_FLAGS } from './scripts/support/node-flags.mjs';

/** Any other test file is of the suite `unit`. */
const SUITE_FILES: Record<string, string> = {
  lab: 'e2e/**/*.lab.test.ts',
  reference: 'e2e/**/*.reference.test.ts',
  package: 'e2e/**/*.package.test.ts',
};

// Suites are not Vitest's projects, each of which would transform and load every module again.
const suites = (process.env.MOORING_TEST_SUITES ?? 'unit,lab').split(',');
const filesOf = (isWanted: boolean) =>
  Object.entries(SUITE_FILES)
    .filter(([suite]) => suites.includes(suite) === isWanted)
    .map(([, files]) => files);

/** So that no core is left idle while a last long file runs. */
class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const speedOf = ({ moduleId }: TestSpecification) =>
      ['/e2e/', '/lib/fleet/', ''].findIndex((folder) => moduleId.includes(folder));
    return (await super.sort(files)).toSorted((left, right) => speedOf(left) - speedOf(right));
  }
}

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    include: suites.includes('unit')
      ? ['{lib,workers,components,scripts,e2e}/**/*.test.ts']
      : filesOf(true),
    exclude: filesOf(false),
    sequence: { sequencer: SlowestFirst },
    // The default leaves a core idle, and these tests spend much of their time waiting.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    // Files share a process, and so the modules it has loaded. A test puts back what it changes.
    isolate: false,
    execArgv: BRIEF_FLAGS,
    experimental: { fsModuleCache: !process.env.CI },
    // Generous, because they only bound a failure; nothing waits for them to pass.
    testTimeout: 400_000,
    hookTimeout: 400_000,
    env: { MOORING_LOG_LEVEL: process.env.MOORING_LOG_LEVEL ?? 'warn' },
    globalSetup: 'lib/fleet/database/testing/global-setup.ts',
  },
});
