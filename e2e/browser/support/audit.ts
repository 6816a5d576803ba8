import AxeBuilder from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';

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

async function expectNoSeriousViolation(axe: AxeBuilder, where: string) {
  const { violations } = await axe.setLegacyMode().analyze();
  const serious = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`),
    );
  expect.soft(serious, where).toEqual([]);
}

/** Runs axe on what is on screen in both themes, and checks that it fits a phone. */
export async function audit(page: Page) {
  await untilLoaded(page);
  const options = { resultTypes: ['violations' as const] };
  await expectNoSeriousViolation(new AxeBuilder({ page }).options(options), `${page.url()}, light`);

  // The themes differ in nothing but colour.
  await page.emulateMedia({ colorScheme: 'dark' });
  const colourRules = ['color-contrast', 'link-in-text-block'];
  await expectNoSeriousViolation(
    new AxeBuilder({ page }).options(options).withRules(colourRules),
    `${page.url()}, dark`,
  );
  await page.emulateMedia({ colorScheme: 'light' });

  const desktop = page.viewportSize()!;
  await page.setViewportSize({ width: 390, height: 844 });
  await expectNoSidewaysScroll(page);
  await page.setViewportSize(desktop);
}
