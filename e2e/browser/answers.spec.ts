import { applyFix, button, driftRows, editorText, field, menuItem } from './support/actions';
import { audit } from './support/audit';
import type { LabFleet } from './support/lab-fleet';
import { expect, needsLab, test } from './support/test';

const FILE = '/etc/answers.conf';

const DOCUMENT = `# Reviewed every spring.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
resources:
  - name: settings   # keep this aligned
    type: Mooring/File
    properties:
      path: ${FILE}
      content: "retries 3\\n"
      mode: "0640"   # the group reads it
`;

const modeOn = (host: LabFleet['one']) => host.exec(['stat', '-c', '%a', FILE]);

needsLab();

test.beforeEach(async ({ lab, context }) => {
  await lab.signIn(context);
  await lab.converge('answers', DOCUMENT);
  await Promise.all([lab.one, lab.two].map((host) => host.exec(['chmod', '600', FILE])));
  await lab.run('check');
});

test('two clicks on the overview fix drift everywhere, and an undo takes it back', async ({
  page,
  lab,
}) => {
  await page.goto(lab.url);
  await expect(page.getByRole('link', { name: 'answers on one: Drifted' })).toBeVisible();
  await expect(page.getByRole('slider')).toHaveAttribute('aria-valuetext', '0% compliant now');

  await button(page, 'Fix mode of settings on 2 hosts').click();
  await expect(page.getByRole('list', { name: 'Changes' })).toContainText(
    /answers.conf.*one.*two.*0600.*0640/,
  );
  await applyFix(page, '2 changes on 2 hosts');
  await expect(page.getByRole('link', { name: 'answers on one: Compliant' })).toBeVisible();
  await expect(page.getByRole('slider')).toHaveAttribute('aria-valuetext', '100% compliant now');

  await lab.two.exec(['chmod', '666', FILE]);
  await page
    .getByRole('link', { name: /^Apply #/ })
    .first()
    .click();
  await button(page, 'Undo').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('status').filter({ hasText: 'left alone' })).toContainText('two');
  await expect(button(dialog, 'Undo 1 change on 1 host')).toBeVisible();
  await button(dialog, 'Include what has changed since').click();
  await button(dialog, 'Undo 2 changes on 2 hosts').click();
  await expect(dialog.getByText('Undid 2 changes on 2 hosts')).toBeVisible();
  await audit(page);
  expect([await modeOn(lab.one), await modeOn(lab.two)]).toEqual(['600\n', '600\n']);
});

test('waived drift is counted apart, left alone by a fix, and returns', async ({ page, lab }) => {
  await page.goto(`${lab.url}/drift`);
  await button(page, 'Other answers to mode of settings on one').click();
  await menuItem(page, 'Waive').click();
  await field(page, 'Reason').fill('Locked down during the audit');
  await button(page, '1 day').click();
  await audit(page);
  await button(page.getByRole('dialog'), 'Waive').click();
  await expect(button(page, 'Waived 1')).toBeVisible();

  await button(page, 'Fix all').click();
  await applyFix(page, '1 change on 1 host');
  expect([await modeOn(lab.one), await modeOn(lab.two)]).toEqual(['600\n', '640\n']);

  await button(page, 'Waived 1').click();
  await expect(driftRows(page)).toContainText(
    /Waived by admin@example.com, ends in .*during the audit/,
  );
  await button(page, 'End waiver').click();
  await expect(page.getByText('Nothing is waived')).toBeVisible();
  await button(page, 'All').click();
  await expect(driftRows(page)).toContainText(/Drifted.*0600.*0640.*one/);
});

test('accepting for every host saves a revision that keeps comments and layout', async ({
  page,
  lab,
}) => {
  await page.goto(`${lab.url}/drift`);
  await button(page, 'Accept').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('insertion')).toHaveText(/mode: "0600" +# the group reads it/);
  await audit(page);
  await button(dialog, 'Accept').click();

  await expect(page.getByText('No drift', { exact: true })).toBeVisible();
  const { revision } = await lab.api.configurations.get({ name: 'answers' });
  expect(revision.document).toBe(DOCUMENT.replace('0640', '0600'));
});

test('accepting for one host gives it a variable', async ({ page, lab }) => {
  await page.goto(`${lab.url}/hosts/two`);
  await button(page, 'Accept').click();
  const dialog = page.getByRole('dialog');
  await expect(
    dialog.getByRole('group', { name: 'Declared compared with Accepted' }),
  ).toContainText(/0640.*0600/);
  await button(dialog, 'Accept').click();
  await expect(page.getByRole('region', { name: 'answers' })).toContainText(/^answersCompliant/);

  await page.getByRole('tab', { name: 'Values' }).click();
  await expect(page.getByRole('region', { name: 'Parameters of answers' })).toContainText(
    /0600From this host.*0640/,
  );
  expect((await lab.api.hosts.get({ name: 'one' })).driftCount).toBe(1);
  await lab.api.hosts.update({ name: 'two', variables: {} });
});

test('what is captured from a host checks as compliant there', async ({ page, lab }) => {
  await lab.one.writeFile('/etc/legacy.conf', 'by hand = true\n');
  await page.goto(`${lab.url}/hosts/one`);
  await button(page, 'More actions').click();
  await menuItem(page, 'Capture').click();
  await field(page, 'Files').fill('/etc/legacy.conf');
  await field(page, 'Services').fill('cron');
  await button(page, 'Capture').click();
  await button(page, 'Make it a configuration').click();

  await expect(editorText(page)).toContainText('by hand = true');
  await field(page, 'Name').fill('legacy');
  await button(page, 'Create configuration').click();
  await expect(page.getByRole('link', { name: '1 compliant' })).toBeVisible();
});
