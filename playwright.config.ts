import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { defineConfig } from '@playwright/test';
import { LAUNCH_OPTIONS } from './e2e/browser/support/launch';

const FOLDER = path.join(import.meta.dirname, 'e2e/browser');
const SPECS = readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('.spec.ts'),
);

/** A wrong guess costs only time: every fixture starts wherever it is asked for. */
function projectOf(spec: string): string {
  const source = readFileSync(path.join(FOLDER, spec), 'utf8');
  return /async \(\{[\w\s,]*\bdemo\b/.test(source) ? 'demo' : 'fleets';
}

export default defineConfig({
  testDir: 'e2e/browser',
  // The demo stops with its project, and does not check its hosts all through the other tests.
  projects: ['demo', 'fleets'].map((name) => ({
    name,
    testMatch: SPECS.filter((spec) => projectOf(spec) === name).map((spec) => `**/browser/${spec}`),
  })),
  globalSetup: './e2e/support/run-folder.ts',
  // One worker starts each server and lab host once for all of a project's files.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Generous, because they only bound a failure; nothing waits for them to pass.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  use: {
    launchOptions: LAUNCH_OPTIONS,
    viewport: { width: 1360, height: 850 },
    locale: 'en-GB',
    timezoneId: 'UTC',
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    contextOptions: { reducedMotion: 'reduce' },
  },
});
