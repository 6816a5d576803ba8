import { expect, type Locator, type Page } from '@playwright/test';

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true });

export const field = (within: Page | Locator, label: string) =>
  within.getByLabel(label, { exact: true });

export const menuItem = (page: Page, start: string) =>
  page.getByRole('menuitem', { name: new RegExp(`^${start}`) });

export async function goToSection(page: Page, name: string) {
  await page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(name);
}

/** Follows a path as a link to it would, which is a third of the work of loading it afresh. */
export async function moveTo(page: Page, path: string) {
  const wanted = new URL(path, page.url()).href;
  await page.evaluate((href) => window.next.router.push(href), path);
  await expect(page).toHaveURL(wanted);
  // The title arrives after the page.
  await expect(page).toHaveTitle(/Mooring/);
  const tab = new URL(wanted).searchParams.get('tab');
  if (tab)
    await expect(page.locator(`[role=tab][aria-selected=true][id$="-${tab}"]`)).toBeVisible();
}

export const driftRows = (page: Page) =>
  page.getByRole('list', { name: 'Drift', exact: true }).locator('> li');

export const editorText = (page: Page) => page.locator('.monaco-editor .view-lines');

/** Pastes over the whole document. Typing would set off Monaco's automatic indentation. */
export async function replaceDocument(page: Page, text: string) {
  await editorText(page).click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.evaluate((pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    const paste = new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true });
    document.activeElement!.dispatchEvent(paste);
  }, text);
}

/** Confirms the preview in the open Fix dialog, and waits until it has been applied. */
export async function applyFix(page: Page, extent: string | RegExp) {
  const dialog = page.getByRole('dialog');
  const apply = button(dialog, /^Apply/);
  await expect(apply).toContainText(extent);
  await apply.click();
  await expect(dialog.getByText(/^Made /)).toContainText(extent);
  await button(dialog, 'Done').click();
}

/** Presses a button that checks, and waits for the check to end. */
export async function check(page: Page, name = 'Check now') {
  const started = page.waitForResponse((reply) => reply.request().method() === 'POST');
  await button(page, name).click();
  await started;
  await expect(page.locator('button[aria-busy]')).toHaveCount(0);
}
