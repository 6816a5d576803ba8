import { build } from './build.mjs';
import { prepareTests } from './prepare-tests.mjs';
import { runAsScript, runLabelled, toolPath } from './support/commands.mjs';
import { BRIEF_FLAGS } from './support/node-flags.mjs';
import { findBrowser } from './support/test-tools.mjs';

const USUAL_SUITES = ['unit', 'lab', 'browser'];
/** One needs material from outside the repository, and the other installs from the registry up. */
const SUITES = [...USUAL_SUITES, 'reference', 'package'];

await runAsScript(import.meta, async ([named, ...args]) => {
  const wanted = named?.split(',') ?? USUAL_SUITES;
  if (wanted.some((name) => !SUITES.includes(name))) {
    throw new Error(`Usage: npm test -- [SUITE[,SUITE]… [FILE]…]. Suites: ${SUITES.join(', ')}.`);
  }
  await build();
  const needsTools = wanted.some((name) => !['unit', 'package'].includes(name));
  const noLab = needsTools ? prepareTests() : undefined;
  const noBrowser = findBrowser() ? undefined : 'no chromium on PATH or in CHROMIUM_PATH';
  /** @type {Record<string, string | undefined>} */
  const obstacles = { lab: noLab, browser: noBrowser };

  const possible = wanted.filter((name) => !obstacles[name]);
  const skipped = wanted
    .filter((name) => obstacles[name])
    .map((name) => `the ${name} tests: ${obstacles[name]}`);
  const inVitest = possible.filter((name) => name !== 'browser');
  const hasBrowser = possible.includes('browser');
  if (hasBrowser && noLab) skipped.push(`the browser tests on lab hosts: ${noLab}`);

  const node = [process.execPath, ...BRIEF_FLAGS];
  const vitest = [...node, toolPath('vitest'), 'run', ...args];
  const playwright = [...node, toolPath('playwright'), 'test', ...args];
  // Browser tests run one at a time, so they would end last unless they went first.
  const behind = hasBrowser ? ['nice', '-n', '5'] : [];
  const apart = noLab ? [] : ['sh', 'e2e/lab/own-network.sh'];
  // Side by side, since neither keeps every core busy.
  const failures = await Promise.all([
    inVitest.length > 0 && runSuites(inVitest, [...behind, ...vitest]),
    hasBrowser && runSuites(['browser'], [...apart, ...playwright]),
  ]);

  const failed = failures.filter(Boolean);
  for (const what of skipped) console.error(`Skipped ${what}.`);
  if (failed.length > 0) throw new Error(`Failed: ${failed.join(', ')}.`);
  if (skipped.length > 0 && process.env.CI) throw new Error('No test may be skipped under CI.');
});

/**
 * @param {string[]} names
 * @param {string[]} argv
 * @returns {Promise<string | undefined>} Their label, if they failed.
 */
async function runSuites(names, argv) {
  const label = names.join('+');
  const env = { NODE_ENV: 'test', MOORING_TEST_SUITES: names.join(',') };
  return (await runLabelled(label, argv, env)) ? undefined : label;
}
