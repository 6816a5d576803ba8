import { test as base, expect, type BrowserContext } from '@playwright/test';
import { startSite, type Site } from './site';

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
    // Chromium drops its connections whenever a lab host adds a network interface.
    if (message.text().includes('ERR_NETWORK_CHANGED')) return;
    complaints.push(`${message.text()} (${message.location().url})`);
  });
  context.on('request', (request) => {
    const { protocol, hostname } = new URL(request.url());
    const isForeign = protocol.startsWith('http') && !['127.0.0.1', 'localhost'].includes(hostname);
    if (isForeign) complaints.push(`Request to another origin: ${request.url()}`);
  });
  return complaints;
}

/** Every test also fails on an unclean console, or a request to another origin. */
export const test = base.extend<{ watch: Watch }, { demo: Site }>({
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
  demo: [
    async ({}, use) => {
      const site = await startSite({ demo: true });
      await use(site);
      await site.stop();
    },
    { scope: 'worker', timeout: 300_000 },
  ],
});

export { expect };
