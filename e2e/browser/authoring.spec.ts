import type { Page } from '@playwright/test';
import { button, editorText, field, menuItem, replaceDocument } from './support/actions';
import { audit } from './support/audit';
import { expect, needsLab, test } from './support/test';

const DOCUMENT = `$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
resources:
  - name: page
    type: Mooring/File
    dependsOn: ["[resourceId('Mooring/Directory', 'root')]"]
    properties:
      path: /srv/site/index.html
      content: first
  - name: root
    type: Mooring/Directory
    properties:
      path: /srv/site
      mode: "0755"
`;

async function open(page: Page, url: string) {
  await page.goto(`${url}/configurations/site`);
  await expect(editorText(page)).toContainText('/srv/site');
}

needsLab();

test.beforeEach(async ({ lab, context, page }) => {
  await lab.signIn(context);
  await lab.declare('site', DOCUMENT);
  page.on('dialog', (unsavedWarning) => unsavedWarning.accept());
});

test('the editor completes and explains the properties of each type', async ({ page, lab }) => {
  await open(page, lab.url);
  await editorText(page).getByText('mode', { exact: true }).hover();
  await expect(
    page.getByRole('tooltip').filter({ hasText: 'Permissions, in octal' }),
  ).toBeVisible();

  await editorText(page).getByText('"0755"').click();
  await page.keyboard.press('End');
  await page.keyboard.press('Enter');
  await page.keyboard.type('recu');
  await expect(page.getByRole('option', { name: /^recurse/ })).toBeVisible();
  await page.keyboard.press('Tab');
  await expect(editorText(page)).toContainText('recurse:');

  await editorText(page).getByText('first').click();
  await page.keyboard.press('End');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Control+Space');
  await expect(page.getByRole('option', { name: /^checksum/ })).toBeVisible();
  // That belongs to Mooring/FileLine, whose name starts the same.
  await expect(page.getByRole('option', { name: /^after/ })).toBeHidden();

  await replaceDocument(page, DOCUMENT);
  await button(page, 'Add resource').click();
  await menuItem(page, 'Mooring/Service').click();
  await expect(page.getByText('Valid, 3 resources')).toBeVisible();
  await page.reload();
  await expect(page.getByText('Valid, 3 resources')).toBeVisible();
});

test('a revision is reviewed, saved, compared and reverted', async ({ page, lab }) => {
  await open(page, lab.url);
  // As Notepad saves it.
  const saved = `\uFEFF${DOCUMENT.replace('first', 'second').replaceAll('\n', '\r\n')}`;
  const upload = {
    name: 'site.yaml',
    mimeType: 'text/yaml',
    buffer: Buffer.from(saved, 'utf16le'),
  };
  await page.locator('input[type=file]').setInputFiles(upload);
  await button(page, 'Review and save').click();
  await expect(page.getByRole('insertion')).toHaveText('content: second');
  await field(page, 'Message').fill('Say second');
  await button(page, 'Save revision').click();

  await page.getByRole('tab', { name: 'Revisions 2' }).click();
  await expect(page.getByRole('deletion')).toHaveText('content: first');
  await button(page, /^Revision 1/).click();
  await button(page, 'Revert to this').click();
  await button(page, 'Save revision').click();
  await expect(page.getByRole('tab', { name: 'Revisions 3' })).toBeVisible();
  expect((await lab.api.configurations.get({ name: 'site' })).revision.document).toBe(DOCUMENT);
});

test('two people who save at once get a conflict, and both keep their edits', async ({
  page,
  lab,
  watch,
}) => {
  watch.allowRefusals();
  await open(page, lab.url);
  await replaceDocument(page, DOCUMENT.replace('first', 'mine'));
  await button(page, 'Review and save').click();
  // The other save lands while this one is on its way, too late for a live update to warn.
  const theirs = DOCUMENT.replace('0755', '0750');
  await page.route('**/api/v1/configurations/site', async (route) => {
    if (route.request().method() === 'PUT') {
      await lab.api.configurations.save({ name: 'site', document: theirs });
    }
    await route.continue();
  });
  await button(page, 'Save revision').click();

  const conflict = page.getByRole('dialog', { name: /saved revision 2 while you were editing/ });
  await expect(conflict.getByRole('insertion')).toHaveText(['mode: "0750"', 'content: mine']);
  await audit(page);
  await page.unrouteAll({ behavior: 'wait' });
  await button(conflict, 'Merge both').click();
  await button(page, 'Save revision').click();

  await expect(page.getByRole('tab', { name: 'Revisions 3' })).toBeVisible();
  const { revision } = await lab.api.configurations.get({ name: 'site' });
  expect(revision.document).toBe(theirs.replace('first', 'mine'));
});

test('the graph puts what runs first on the left, and leads to its line', async ({ page, lab }) => {
  await page.goto(`${lab.url}/configurations/site?tab=graph`);
  const graph = page.getByRole('group', { name: 'Dependency graph' });
  const root = graph.getByRole('link', { name: /^root/ });
  const dependent = graph.getByRole('link', { name: /^page.*after root/ });
  expect((await root.boundingBox())!.x).toBeLessThan((await dependent.boundingBox())!.x);
  await audit(page);

  await root.click();
  await expect(page.locator('.active-line-number')).toHaveText('9');
});

test('an assignment counts its hosts as it is typed, and auto-correct acts', async ({
  page,
  lab,
  watch,
}) => {
  watch.allowRefusals();
  await page.goto(`${lab.url}/configurations/site?tab=assignments`);
  await button(page, 'Actions for *').click();
  await menuItem(page, 'Edit').click();
  await field(page, 'Hosts').fill('tga:web');
  await expect(page.getByText('"tga:" is unknown')).toBeVisible();
  await field(page, 'Hosts').fill('* !two');
  await expect(page.getByText('Matches 1 host: one')).toBeVisible();
  await field(page, 'Auto-correct').check();
  await audit(page);
  await button(page, 'Save assignment').click();

  await expect(page.getByRole('link', { name: '1 compliant' })).toBeVisible();
  expect(await lab.one.exec('cat /srv/site/index.html')).toBe('first');
});

test('with nothing declared, the overview offers examples that are valid', async ({
  page,
  lab,
}) => {
  await lab.api.configurations.remove({ name: 'site' });
  await page.goto(lab.url);
  const example = page.getByRole('link', { name: /^ssh-baseline/ });
  await expect(example).toBeVisible();
  await audit(page);

  await example.click();
  await expect(field(page, 'Name')).toHaveValue('ssh-baseline');
  await expect(page.getByText(/^Valid, \d+ resources/)).toBeVisible();
});
