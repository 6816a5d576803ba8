import { readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '@/e2e/support/server';
import { violationsOn } from './support/audit';
import { expect, test } from './support/test';

const fixture = (name: string) =>
  readFileSync(path.join(ROOT, 'lib/importers/classic/fixtures', name), 'utf8');

const SCRIPT = fixture('shop.ps1').replace("Value = 'production'", 'Value = Get-Stage');
const BAD_LINE = SCRIPT.split('\n').findIndex((line) => line.includes('Get-Stage')) + 1;

test.afterEach(({ sandboxes }) => sandboxes.removeOtherHosts());

test('imports a script with its data, once its problems are mended', async ({
  page,
  context,
  sandboxes: site,
}) => {
  const secretNames = async () => (await site.api.secrets.list()).map(({ name }) => name);
  const earlierSecrets = await secretNames();
  await site.signIn(context);
  await page.goto(`${site.url}/configurations`);
  await page.getByRole('link', { name: 'Import classic DSC' }).first().click();
  const submit = page.getByRole('button', { name: 'Import', exact: true });
  const source = page.getByRole('group', { name: 'Text of shop.ps1' });

  await test.step('a script in UTF-16 asks for its data', async () => {
    const chooser = page.waitForEvent('filechooser');
    await page.getByRole('button', { name: 'Choose files' }).click();
    const buffer = Buffer.from(`\uFEFF${SCRIPT.replaceAll('\n', '\r\n')}`, 'utf16le');
    await (await chooser).setFiles({ name: 'shop.ps1', mimeType: 'text/plain', buffer });
    await expect(source).toContainText('Import that file together with it');
    await expect(submit).toBeDisabled();
  });

  await test.step('with the data dropped, a problem shows on its line', async () => {
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'shop.psd1'));
      return transfer;
    }, fixture('shop.psd1'));
    await source.dispatchEvent('drop', { dataTransfer });
    await page.getByRole('button', { name: `shop.ps1:${BAD_LINE}` }).click();
    await expect(source.locator('[aria-current]')).toContainText('Get-Stage');
    await expect(source.locator('[aria-current] + p')).toContainText('Get-Stage was not run');
    const result = page.getByRole('group', { name: 'Document of Shop' });
    await expect(result.locator('[aria-current]')).toContainText('name: Stage');
    await expect(result).not.toContainText('shopsalt');
    await expect(submit).toBeDisabled();
    expect(await violationsOn(page)).toEqual([]);
  });

  await test.step('a parameter mends it, and one click creates everything', async () => {
    await page.getByLabel('Parameters').fill('Stage.Value=staging');
    await page.getByLabel('Name', { exact: true }).fill('shop-web');
    await page.getByLabel('Only monitor at first').check();
    await expect(page.getByText('Monitor every 20 min')).toBeVisible();
    await expect(submit).not.toHaveAttribute('aria-busy');
    await submit.click();
    await expect(
      page.getByText('Imported 1 configuration, 1 assignment, 2 hosts and 1 secret'),
    ).toBeVisible();
  });

  const saved = await site.api.configurations.get({ name: 'shop-web' });
  expect(saved.revision.document).toContain('value: staging');
  expect(saved.assignments).toMatchObject([
    { target: 'web-1', mode: 'monitor', intervalSeconds: 1200 },
  ]);
  expect((await site.api.hosts.get({ name: 'web-1' })).tags).toEqual(['Web', 'Edge']);
  expect((await secretNames()).sort()).toEqual([...earlierSecrets, 'AccountPassword'].sort());
});
