import { test as base, expect, type BrowserContext } from '@playwright/test';
import { labUnavailableReason } from '@/e2e/lab';
import { startDemo, type Demo } from './demo';
import { startLabFleet, type LabFleet } from './lab-fleet';
import { startSandboxFleet, type SandboxFleet } from './sandbox-fleet';
import { NETWORK_CHANGED, Tabs } from './tabs';

/** Chromium logs every 4xx answer and broken request itself, however well the page handles it. */
const FAILED_REQUEST = /^Failed to load resource/;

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
  { demo: Demo; lab: LabFleet; sandboxes: SandboxFleet; tabs: Tabs }
>({
  tabs: [({ browser }, use) => use(new Tabs(browser)), { scope: 'worker' }],
  page: async ({ tabs, viewport, colorScheme, contextOptions, permissions, timezoneId }, use) => {
    await use(
      await tabs.take({ viewport, colorScheme, permissions, timezoneId, ...contextOptions }),
    );
    await tabs.giveBack();
  },
  context: ({ page }, use) => use(page.context()),
  watch: [
    async ({ context }, use) => {
      const complaints = watchContext(context);
      let allowsRefusals = false;
      await use({ allowRefusals: () => (allowsRefusals = true) });
      expect(complaints.filter((text) => !(allowsRefusals && FAILED_REQUEST.test(text)))).toEqual(
        [],
      );
    },
    { auto: true },
  ],
  demo: shared(startDemo),
  lab: shared(startLabFleet),
  sandboxes: shared(startSandboxFleet),
});

/** Skips the file's tests, by name, on a machine that cannot boot lab hosts. */
export function needsLab() {
  const reason = labUnavailableReason();
  test.skip(reason !== undefined, reason);
}

export { expect };
