import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, type Page } from '@playwright/test';
import type { RunOptions } from 'axe-core';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Slow rules whose findings are never more than moderate. */
const NEVER_SERIOUS = { region: { enabled: false }, 'landmark-unique': { enabled: false } };

export async function untilLoaded(page: Page) {
  await expect(page.getByRole('heading', { level: 1, includeHidden: true })).toBeAttached();
  await expect(page.locator('[aria-label="Loading"]')).toHaveCount(0);
}

export async function expectNoSidewaysScroll(page: Page) {
  const excess = await page.evaluate(
    () => document.documentElement.scrollWidth - window.innerWidth,
  );
  expect.soft(excess, `${page.url()} is wider than the window`).toBeLessThanOrEqual(0);
}

/** What axe finds on the page, by all of its rules or by those that `options` leave. */
export async function violationsOn(page: Page, options: RunOptions = {}) {
  // Evaluated, since the page's content security policy would refuse a script tag.
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(`${AXE};0`);
  return page.evaluate(async (all) => (await window.axe.run(all)).violations, {
    ...options,
    resultTypes: ['violations'],
    selectors: false,
    preload: false,
  });
}

async function expectNoSeriousViolation(page: Page, theme: string, options: RunOptions) {
  const serious = (await violationsOn(page, options))
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`),
    );
  expect.soft(serious, `${page.url()}, ${theme}`).toEqual([]);
}

/** Runs axe on what is on screen in both themes, and checks that it fits a phone. */
export async function audit(page: Page) {
  await untilLoaded(page);
  await expectNoSeriousViolation(page, 'light', { rules: NEVER_SERIOUS });

  // The themes differ in nothing but colour.
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectNoSeriousViolation(page, 'dark', {
    runOnly: ['color-contrast', 'link-in-text-block'],
  });
  await page.emulateMedia({ colorScheme: 'light' });

  const desktop = page.viewportSize()!;
  await page.setViewportSize({ width: 390, height: 844 });
  await expectNoSidewaysScroll(page);
  await page.setViewportSize(desktop);
}
