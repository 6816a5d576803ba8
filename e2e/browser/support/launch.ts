import { existsSync, statfsSync } from 'node:fs';
import { findBrowser } from '@/scripts/support/test-tools.mjs';

const DISABLED_FEATURES = [
  // Each new window would otherwise start renderers for an address bar that nobody sees.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxFullPopup',
  // Chromium reads only the last list that it is given, so these repeat Playwright's.
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  'ThirdPartyStoragePartitioning',
  'Translate',
];

/** Playwright has Chromium share its frames through files on disk, for containers that lack it. */
function hasSharedMemory(): boolean {
  if (!existsSync('/dev/shm')) return false;
  const { bavail, bsize } = statfsSync('/dev/shm');
  return bavail * bsize > 2 ** 30;
}

export const LAUNCH_OPTIONS = {
  executablePath: findBrowser(),
  ignoreDefaultArgs: hasSharedMemory() ? ['--disable-dev-shm-usage'] : [],
  args: [
    `--disable-features=${DISABLED_FEATURES.join()}`,
    // No page lives long enough for optimised code to pay for its compilation.
    '--js-flags=--no-opt --no-maglev --single-threaded-gc --min-semi-space-size=16',
    // Two processes fewer for every request and frame to pass through.
    '--enable-features=NetworkServiceInProcess2,CDPScreenshotNewSurface',
    '--in-process-gpu',
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ],
};
