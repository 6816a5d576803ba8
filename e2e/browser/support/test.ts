import { test as base, expect, type BrowserContext, type Page } from '@playwright/test';
import { labUnavailableReason } from '@/e2e/lab';
import { startLabFleet, type LabFleet } from './lab-fleet';
import { startSandboxFleet, type SandboxFleet } from './sandbox-fleet';
import { startSite, type Site } from './site';

/** Chromium logs every 4xx answer and broken request itself, however well the page handles it. */
const FAILED_REQUEST = /^Failed to load resource/;

/** Chromium drops its connections whenever a lab host adds or removes a network interface. */
const NETWORK_CHANGED = 'ERR_NETWORK_CHANGED';

/** Loads a page again if that happened meanwhile, since it may be missing its scripts. */
function surviveNetworkChanges(page: Page) {
  const goto = page.goto.bind(page);
  let wasInterrupted = false;
  page.on('requestfailed', (request) => {
    wasInterrupted ||= Boolean(request.failure()?.errorText.includes(NETWORK_CHANGED));
  });
  page.goto = async (...destination) => {
    wasInterrupted = false;
    const response = await goto(...destination).catch((error: Error) => {
      if (!error.message.includes(NETWORK_CHANGED)) throw error;
      wasInterrupted = true;
      return null;
    });
    if (!wasInterrupted) return response;
    await page.waitForTimeout(500);
    return page.goto(...destination);
  };
}

interface Watch {
  /** Call it in a test that makes the server refuse something on purpose. */
  allowRefusals(): void;
}

function watchContext(context: BrowserContext): string[] {
  const complaints: string[] = [];
  context.on('weberror', (error) => complaints.push(`Uncaught: ${error.error().stack}`));
  context.on('console', (message) => {
    if (!['error', 'warning'].includes(message.type())) return;
    if (message.text().includes(NETWORK_CHANGED)) return;
    complaints.push(`${message.text()} (${message.location().url})`);
  });
  context.on('request', (request) => {
    const { protocol, hostname } = new URL(request.url());
    const isForeign = protocol.startsWith('http') && !['127.0.0.1', 'localhost'].includes(hostname);
    if (isForeign) complaints.push(`Request to another origin: ${request.url()}`);
  });
  return complaints;
}

/** A fixture that starts on first use, and serves every later test. */
function shared(start: () => Promise<{ stop(): Promise<unknown> }>) {
  async function fixture({}, use: (started: object) => Promise<void>) {
    const started = await start();
    await use(started);
    await started.stop();
  }
  return [fixture, { scope: 'worker', timeout: 300_000 }];
}

/** Every test also fails on an unclean console, or a request to another origin. */
export const test = base.extend<
  { watch: Watch },
  { demo: Site; lab: LabFleet; sandboxes: SandboxFleet }
>({
  watch: [
    async ({ context, page }, use) => {
      surviveNetworkChanges(page);
      const complaints = watchContext(context);
      let allowsRefusals = false;
      await use({ allowRefusals: () => (allowsRefusals = true) });
      expect(complaints.filter((text) => !(allowsRefusals && FAILED_REQUEST.test(text)))).toEqual(
        [],
      );
    },
    { auto: true },
  ],
  demo: shared(() => startSite({ demo: true })),
  lab: shared(startLabFleet),
  sandboxes: shared(startSandboxFleet),
});

/** Skips the file's tests, by name, on a machine that cannot boot lab hosts. */
export function needsLab() {
  const reason = labUnavailableReason();
  test.skip(reason !== undefined, reason);
}

export { expect };
