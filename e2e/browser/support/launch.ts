import { findBrowser } from '@/scripts/support/test-tools.mjs';

export const LAUNCH_OPTIONS = {
  executablePath: findBrowser(),
  args: [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ],
};
