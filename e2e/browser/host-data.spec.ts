import type { Page } from '@playwright/test';
import { GREETER, greeterFiles, greeting } from '@/lib/fleet/bundles/testing/greeter';
import { button, field, menuItem, replaceDocument } from './support/actions';
import { audit } from './support/audit';
import { chooseFiles, downloadFrom, dropFiles } from './support/files';
import { documentOf, file } from './support/lab-fleet';
import { MARKUP } from './support/sandbox-fleet';
import { expect, needsLab, test } from './support/test';

async function submit(page: Page, name: string) {
  await button(page.getByRole('dialog'), name).click();
  await expect(page.getByRole('dialog')).toBeHidden();
}

async function act(page: Page, row: string, action: string) {
  await button(page, `Actions for ${row}`).click();
  await menuItem(page, action).click();
}

const refusal = (page: Page) => page.getByRole('dialog').getByRole('alert');

test.beforeEach(({ sandboxes, context }) => sandboxes.signIn(context));

test('environments, tag variables and secrets reach the hosts', async ({
  page,
  sandboxes: fleet,
  watch,
}) => {
  watch.allowRefusals();
  await page.goto(`${fleet.url}/settings?tab=environments`);
  await button(page, 'New environment').click();
  await field(page, 'Name').fill('base');
  await field(page, 'Variables').fill(`banner: '${MARKUP}'`);
  await submit(page, 'Save environment');
  await button(page, 'New environment').click();
  await field(page, 'Name').fill('BASE');
  await expect(button(page, 'Save environment')).toBeDisabled();
  await field(page, 'Name').fill('prod');
  await field(page, 'Inherits from').selectOption('base');
  await submit(page, 'Save environment');
  await button(page, 'Details of prod').click();
  await expect(page.getByRole('definition')).toHaveText(MARKUP);

  await page.getByRole('tab', { name: 'Tag variables' }).click();
  await button(page, 'Add variables').click();
  await field(page, 'Tag').fill('web');
  await field(page, 'Variables').fill('banner: from the tag');
  await audit(page);
  await submit(page, 'Save variables');

  await page.getByRole('tab', { name: 'Secrets' }).click();
  const secrets = { 'Every environment': 'general-secret', prod: 'first line\nsecond line\n' };
  for (const [environment, value] of Object.entries(secrets)) {
    await button(page, 'New secret').click();
    await field(page, 'Name').fill('TOKEN');
    await field(page, 'Environment').selectOption(environment);
    await field(page, 'Value').fill(value);
    await submit(page, 'Store secret');
  }
  await expect(button(page, 'Actions for TOKEN in prod')).toBeVisible();
  await audit(page);
  expect(await page.content()).not.toMatch(/general-secret|second line/);

  await fleet.api.hosts.update({ name: 'one', environment: 'prod', tags: ['web'] });
  await fleet.api.hosts.update({ name: 'two', environment: 'base' });
  const resources = documentOf(
    file('banner', { path: '/banner', content: "[parameters('banner')]" }),
    file('token', { path: '/token', content: "[secret('TOKEN')]" }),
  );
  await fleet.converge('data', `${resources}parameters: { banner: { type: string } }\n`);
  expect(['one/banner', 'two/banner'].map(fleet.read)).toEqual(['from the tag', MARKUP]);
  expect(['two/token', 'one/token'].map(fleet.read)).toEqual(Object.values(secrets));

  await act(page, 'TOKEN in prod', 'Remove');
  await submit(page, 'Remove secret');
  await expect(button(page, /^Actions for TOKEN/)).toHaveCount(1);

  await page.getByRole('tab', { name: 'Environments' }).click();
  await act(page, 'base', 'Edit');
  await field(page, 'Variables').fill('misspelt: value');
  await button(page, 'Save environment').click();
  await expect(refusal(page)).toContainText('two');

  await page.goto(`${fleet.url}/hosts/one?tab=values`);
  const parameters = page.getByRole('region', { name: 'Parameters of data' });
  await expect(parameters).toContainText(`From tag webover ${MARKUP} from environment base`);
  await button(page, 'Resolved document').click();
  await expect(parameters).toContainText('content: from the tag');
  await expect(parameters).not.toContainText('general-secret');
});

test('a configuration brings its assets, and a revert brings them back', async ({
  page,
  sandboxes: fleet,
  watch,
}) => {
  watch.allowRefusals();
  await fleet.declare('nothing', documentOf(file('other', { path: '/other', _exist: false })));
  const index = file('index', { path: '/index', source: 'files/index.html' });
  const logo = file('logo', { path: '/logo', source: 'images/logo.bin' });
  const bytes = Buffer.alloc(700_000, Buffer.from([0, 255, 128]));

  await page.goto(`${fleet.url}/new/configuration?host=one`);
  await replaceDocument(page, documentOf(index));
  await field(page, 'Name').fill('site');
  await button(page, 'Create configuration').click();
  await expect(page.getByRole('list', { name: 'Missing assets' })).toContainText(
    'files/index.html',
  );
  await chooseFiles(button(page, 'Choose files'), fleet.write('local/index.html', 'first'));
  await button(page, 'Create configuration').click();
  await expect(page.getByRole('tab', { name: 'Assets 1' })).toBeVisible();

  await replaceDocument(page, documentOf(index, logo));
  await button(page, 'Review and save').click();
  await button(page, 'Save revision').click();
  await chooseFiles(button(page, 'Choose images/logo.bin'), fleet.write('local/any name', bytes));
  await submit(page, 'Save revision');

  await page.getByRole('tab', { name: 'Assets 2' }).click();
  const odd = 'files/deep/<b>odd.txt';
  fleet.write('local/files/index.html', 'second');
  fleet.write(`local/${odd}`, 'odd');
  await dropFiles(page.getByRole('group', { name: /^Drop files/ }), [fleet.pathOf('local/files')]);
  await expect(page.getByRole('dialog', { name: 'Upload 2 assets' })).toContainText('replaces');
  await audit(page);
  await submit(page, 'Save revision');
  await expect(page.getByRole('table', { name: 'Assets' })).toContainText(odd);
  await fleet.run('apply');
  expect(fleet.read('one/index')).toBe('second');

  await button(page, 'Actions for images/logo.bin').click();
  expect((await downloadFrom(page, menuItem(page, 'Download'))).bytes.equals(bytes)).toBe(true);
  await act(page, odd, 'Remove');
  await submit(page, 'Save revision');
  await expect(page.getByRole('tab', { name: 'Assets 2' })).toBeVisible();

  await page.getByRole('tab', { name: /^Revisions/ }).click();
  await button(page, /^Revision 2/).click();
  await button(page, 'Revert to this').click();
  await expect(page.getByRole('dialog')).toContainText('Changedfiles/index.html');
  await submit(page, 'Save revision');
  await fleet.run('apply');
  expect(fleet.read('one/index')).toBe('first');
});

// A sandbox host runs no programs.
test.describe('on a lab host', () => {
  needsLab();

  test('a bundle is uploaded as a folder, and its newest version runs', async ({
    page,
    context,
    lab: fleet,
    sandboxes: local,
    watch,
  }) => {
    watch.allowRefusals();
    await fleet.signIn(context);
    await page.goto(`${fleet.url}/settings?tab=bundles`);
    for (const version of ['1.0.0', '1.1.0']) {
      for (const { path, content } of greeterFiles(version))
        local.write(path, await content.text());
      await button(page, 'Upload bundle').click();
      await chooseFiles(button(page, 'Choose folder'), local.pathOf('greeter'));
      await expect(field(page, 'Name')).toHaveValue('greeter');
      await field(page, 'Version').fill(version);
      await submit(page, 'Save bundle');
    }

    await fleet.declare('greeting', documentOf(greeting('v1.1.0')));
    await fleet.run('check');
    expect((await fleet.api.hosts.get({ name: 'one' })).status).toBe('compliant');
    await expect(page.getByRole('row', { name: /1\.1\.0/ })).toContainText(`${GREETER}greeting`);
    await audit(page);

    await act(page, 'greeter 1.1.0', 'Remove');
    await submit(page, 'Remove version');
    await expect(page.getByRole('row', { name: /1\.0\.0/ })).toContainText('greeting');
    await act(page, 'greeter 1.0.0', 'Remove');
    await button(page, 'Remove version').click();
    await expect(refusal(page)).toContainText('greeting');

    await fleet.api.configurations.remove({ name: 'greeting' });
    await submit(page, 'Remove version');
    await expect(page.getByText('No bundles yet')).toBeVisible();
  });
});
