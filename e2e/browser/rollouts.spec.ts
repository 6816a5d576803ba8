import { button, field, replaceDocument } from './support/actions';
import { audit } from './support/audit';
import { documentOf, file } from './support/lab-fleet';
import { expect, test } from './support/test';

const motd = (content: string) => documentOf(file('motd', { path: '/etc/motd', content }));

// No other test could work under these rules, and lifting them takes an approval too.
test.afterEach(async ({ context, sandboxes: fleet }) => {
  const lifted = { name: 'audited', requireApproval: false, freezes: [] };
  const id = await fleet.api.rules.set(lifted).then(
    () => undefined,
    ({ data }) => data.approval,
  );
  if (!id) return;
  await fleet.signIn(context);
  await expect(
    await context.request.post(`${fleet.url}/api/v1/approvals/${id}/approve`, { data: {} }),
  ).toBeOK();
});

test('a revision is previewed, approved by a second person, and rolled out', async ({
  page,
  context,
  sandboxes: fleet,
}) => {
  const dialog = page.getByRole('dialog');
  await fleet.converge('site', motd('one'));
  await fleet.api.hosts.update({ name: 'two', environment: 'audited' });
  await fleet.signIn(context);

  await page.goto(`${fleet.url}/settings?tab=rules`);
  await button(page, 'Edit the rules of audited').click();
  await field(dialog, 'Require a second person’s approval').check();
  await button(dialog, 'Add a freeze').click();
  await field(dialog, 'From').fill('2999-01-01T00:00');
  await field(dialog, 'Until').fill('2999-01-02T00:00');
  await audit(page);
  await button(dialog, 'Save rules').click();
  await expect(page.getByRole('definition').first()).toHaveText(
    '2999-01-01 00:00 to 2999-01-02 00:00',
  );

  await page.goto(`${fleet.url}/configurations/site`);
  await replaceDocument(page, motd('two'));
  await button(page, 'Review and save').click();
  await field(dialog, 'Preview it on the hosts first').check();
  await button(dialog, 'Save and preview').click();
  await expect(dialog).toContainText('Changes 1 property on 2 hosts.');
  await field(dialog, 'Change monitored hosts too').check();
  await field(dialog, 'Pause after the canary').check();
  await audit(page);
  await button(dialog, 'Start rollout').click();

  await page.getByRole('link', { name: 'Review the request' }).click();
  await expect(page.getByRole('main')).toContainText('it takes someone else to approve it');
  await expect(button(page, 'Approve')).toBeHidden();
  await audit(page);
  const request = page.url();
  await page.goto('about:blank');
  await context.clearCookies();
  await fleet.signIn(context, 'editor');
  await page.goto(request);
  await button(page, 'Approve').click();
  await button(dialog, 'Approve request').click();

  await page.getByRole('link', { name: 'View rollout' }).click();
  await expect(page.getByRole('main')).toContainText('The canary passed.');
  expect([fleet.read('one/etc/motd'), fleet.read('two/etc/motd')]).toEqual(['two', 'one']);
  await audit(page);
  await button(page, 'Resume').click();
  await expect(page.getByText('Published', { exact: true })).toBeVisible();
  expect(fleet.read('two/etc/motd')).toBe('two');
});
