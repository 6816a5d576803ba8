import { button, field } from './support/actions';
import { audit } from './support/audit';
import { chooseFiles, dropFiles } from './support/files';
import { documentOf, file } from './support/lab-fleet';
import { MARKUP } from './support/sandbox-fleet';
import { expect, test } from './support/test';

const ODD_NAME = '<b>café';

test.afterEach(({ sandboxes }) => sandboxes.removeOtherHosts());

test('an inventory is previewed and imported, and only chosen keys are confirmed', async ({
  page,
  context,
  sandboxes: fleet,
}) => {
  const [trusted, other, gone] = await Promise.all(
    ['trusted', 'other', 'gone'].map(fleet.startHost),
  );
  await gone!.close();
  await fleet.declare('hello', documentOf(file('hello', { path: '/hello', content: 'hi' })));
  const sheet = (lastPort: string | number) => {
    const rows = [
      'Name;Address;Port;Key file',
      `trusted;127.0.0.1;${trusted!.port};~/.ssh/fleet`,
      `${ODD_NAME};127.0.0.1;${other!.port};~/.ssh/fleet`,
      `gone;127.0.0.1;${lastPort};~/.ssh/fleet`,
    ];
    return fleet.write('hosts.csv', Buffer.from(`\uFEFF${rows.join('\r\n')}`, 'utf16le'));
  };

  await fleet.signIn(context);
  await page.goto(`${fleet.url}/hosts`);
  await page.getByRole('link', { name: 'Import' }).click();
  await chooseFiles(button(page, 'Choose files'), sheet(MARKUP.replaceAll('"', '')));
  const problems = page.getByRole('region', { name: 'Problems' });
  await expect(problems).toContainText('hosts.csv, line 4gone;127.0.0.1;<img src=x');
  await expect(button(page, 'Import')).toBeDisabled();
  await audit(page);

  await dropFiles(page.getByRole('group', { name: /^Drop inventory/ }), [sheet(gone!.port)]);
  await field(page, 'User').fill('deploy');
  await field(page, 'Tags').fill('imported');
  await chooseFiles(button(page, 'Choose ~/.ssh/fleet'), fleet.write('key', fleet.key.privateKey));
  await expect(problems).toBeHidden();
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText(ODD_NAME);
  expect((await fleet.api.hosts.list({})).total).toBe(2);
  await button(page, 'Import 3 hosts').click();

  await button(page, 'Scan keys').click();
  await expect(button(page, 'Scan again')).toBeVisible();
  await field(page, 'Fingerprints that you trust').fill(`256 ${trusted!.hostKey.fingerprint} root`);
  await expect(page.getByRole('list', { name: 'Unconfirmed hosts' }).locator('> li')).toHaveText([
    /café.*SHA256:.*Not in your list/,
    /^gone.*refused/i,
    /^trusted.*In your list/,
  ]);
  await button(page, 'Select the 1 in your list').click();
  await audit(page);
  await button(page, 'Confirm 1 key').click();
  await expect(page.getByRole('heading', { name: '2 unconfirmed hosts' })).toBeVisible();

  await page.goto(`${fleet.url}/hosts`);
  await expect(page.getByText('2 hosts have no confirmed key')).toBeVisible();
  await expect(page.getByRole('img', { name: 'Key not confirmed' })).toHaveCount(2);
  await expect(page.getByRole('row', { name: /trusted/ })).toContainText('Pending');
  await page.getByRole('link', { name: ODD_NAME }).click();
  await expect(page.getByText('This host’s key is not confirmed')).toBeVisible();
  await page.getByRole('link', { name: 'Confirm host keys' }).click();
  await expect(button(page, 'Scan keys')).toBeVisible();
});
