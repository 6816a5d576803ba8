import { defineConfig } from 'vitest/config';

const LAB_TESTS = 'e2e/**/*.lab.test.ts';

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    testTimeout: 60_000,
    hookTimeout: 120_000,
    globalSetup: 'lib/fleet/database/testing/global-setup.ts',
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['{lib,workers,components,scripts,e2e}/**/*.test.ts'],
          exclude: [LAB_TESTS],
        },
      },
      {
        extends: true,
        test: { name: 'lab', include: [LAB_TESTS], testTimeout: 180_000, hookTimeout: 180_000 },
      },
    ],
  },
});
