import { labUnavailableReason } from '../e2e/lab/requirements.mjs';
import { build } from './build.mjs';
import { run, runAsScript, runTool } from './support/commands.mjs';
import { findBrowser, installTestTools } from './support/test-tools.mjs';

const env = { NODE_ENV: 'test' };

/** @type {Record<string, { unavailable?(): string | undefined, run(args: string[]): void }>} */
const SUITES = {
  unit: {
    run: (args) => runTool('vitest', ['run', '--project', 'unit', ...args], { env }),
  },
  lab: {
    unavailable: labUnavailableReason,
    run: (args) => runTool('vitest', ['run', '--project', 'lab', ...args], { env }),
  },
  browser: {
    unavailable: () => (findBrowser() ? undefined : 'no chromium on PATH or in CHROMIUM_PATH'),
    run: (args) => runTool('playwright', ['test', ...args], { env }),
  },
};

await runAsScript(import.meta, async ([only, ...args]) => {
  if (only && !Object.hasOwn(SUITES, only)) {
    throw new Error(`Usage: npm test -- [${Object.keys(SUITES).join('|')} [FILE]…]`);
  }
  await build();
  const noLab = only === 'unit' ? undefined : prepareTools();

  const failed = [];
  const skipped = [];
  for (const [name, suite] of Object.entries(SUITES)) {
    if (only && only !== name) continue;
    const reason = suite.unavailable?.();
    if (reason) {
      skipped.push(`the ${name} tests: ${reason}`);
      continue;
    }
    if (name === 'browser' && noLab) skipped.push(`the browser tests on lab hosts: ${noLab}`);
    try {
      suite.run(args);
    } catch {
      failed.push(name);
    }
  }

  for (const what of skipped) console.error(`Skipped ${what}.`);
  if (failed.length > 0) throw new Error(`Failed: ${failed.join(', ')}.`);
  if (skipped.length > 0 && process.env.CI) throw new Error('No test may be skipped under CI.');
});

/** @returns {string | undefined} Why there is no lab, if there is none. */
function prepareTools() {
  installTestTools();
  const reason = labUnavailableReason();
  if (!reason) run(process.execPath, ['e2e/lab/prepare.mjs']);
  return reason;
}
