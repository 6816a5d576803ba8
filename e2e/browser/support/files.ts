import { readFile } from 'node:fs/promises';
import type { Locator, Page } from '@playwright/test';

/** Presses a button that asks for files, and gives it these files or this folder. */
export async function chooseFiles(opener: Locator, paths: string | string[]) {
  const chooser = opener.page().waitForEvent('filechooser');
  await opener.click();
  await (await chooser).setFiles(paths);
}

/** Drops files and folders as a file manager would, so that the page has to walk the folders. */
export async function dropFiles(zone: Locator, files: string[]) {
  const { x, y } = (await zone.boundingBox())!;
  const browser = await zone.page().context().newCDPSession(zone.page());
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await browser.send('Input.dispatchDragEvent', { type, x: x + 10, y: y + 10, data });
  }
}

export async function downloadFrom(page: Page, opener: Locator) {
  const started = page.waitForEvent('download');
  await opener.click();
  const download = await started;
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}
