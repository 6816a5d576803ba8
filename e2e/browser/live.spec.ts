import { button, driftRows, field } from './support/actions';
import { audit } from './support/audit';
import { startCuttableProxy } from './support/cuttable-proxy';
import { documentOf, file } from './support/lab-fleet';
import { PASSWORD } from './support/site';
import { expect, needsLab, test } from './support/test';

needsLab();
test.beforeEach(({ lab, context }) => lab.signIn(context));

test('a long run shows its progress, and stops when it is cancelled', async ({ page, lab }) => {
  const script = (name: string, setScript: string) => ({
    name,
    type: 'Mooring/Script',
    properties: {
      testScript: `test -e /run/${name}`,
      setScript: `${setScript}; touch /run/${name}`,
    },
  });
  await lab.declare(
    'slow',
    documentOf(
      script('long-wait', 'until [ -e /run/go-on ]; do sleep 0.1; done'),
      // A cancellation takes a moment to reach the host, and these give it plenty.
      ...Array.from({ length: 25 }, (_, step) => script(`step-${step}`, 'sleep 1')),
      file('never reached', { path: '/run/never-reached', content: '' }),
    ),
  );
  const { id } = await lab.api.runs.start({ kind: 'apply', hosts: ['one'] });
  await page.goto(`${lab.url}/runs/${id}`);
  const hosts = page.getByRole('list', { name: 'Hosts' });
  await expect(hosts).toContainText(/Running.*one.*long-wait/);
  await audit(page);

  await button(page, 'Cancel run').click();
  await lab.one.exec('touch /run/go-on');
  await expect(hosts).toContainText(/Cancelled.*one/);
  expect((await lab.one.tryExec('test -e /run/never-reached')).code).toBe(1);
});

test('a page that lost the server says so, keeps its data, and catches up', async ({
  page,
  lab,
  watch,
}) => {
  watch.allowRefusals();
  await lab.converge(
    'live',
    documentOf(file('live', { path: '/etc/live', content: 'a', mode: '0644' })),
  );
  await lab.one.exec('chmod 600 /etc/live');
  await lab.run('check');
  const line = await startCuttableProxy(lab.url);
  await page.goto(`${line.url}/drift`);
  await expect(driftRows(page)).toHaveCount(1);

  line.cut();
  await expect(page.getByText('Reconnecting to Mooring')).toBeVisible();
  await lab.two.writeFile('/etc/live', 'b');
  await lab.run('check');
  await expect(driftRows(page)).toHaveCount(1);

  line.restore();
  await expect(driftRows(page)).toHaveCount(2);
  await expect(page.getByText('Reconnecting to Mooring')).toBeHidden();
  await page.close();
  line.close();
});

test('a page whose first requests failed fills in, though nothing has changed', async ({
  page,
  lab,
  watch,
}) => {
  watch.allowRefusals();
  await page.route('**/api/v1/**', (route) => route.abort());
  await page.goto(`${lab.url}/hosts`);
  await expect(page.getByRole('main').getByRole('alert')).toContainText('Mooring did not answer');
  await page.unrouteAll({ behavior: 'wait' });
  await expect(page.getByRole('link', { name: 'one', exact: true })).toBeVisible();
});

test('an ended session is renewed over the page, with nothing typed lost', async ({
  page,
  context,
  lab,
  watch,
}) => {
  watch.allowRefusals();
  await page.goto(`${lab.url}/new/host`);
  await field(page, 'Address').fill('127.0.0.1:1');
  await field(page, 'User').fill('deploy');
  await field(page, 'Private key').fill('typed, and kept only in the page');
  await context.clearCookies();
  await button(page, 'Connect and add').click();

  const dialog = page.getByRole('dialog', { name: 'Your session has ended' });
  await field(dialog, 'Password').fill(PASSWORD);
  await button(dialog, 'Sign in').click();
  await expect(dialog).toBeHidden();
  await expect(field(page, 'Private key')).toHaveValue('typed, and kept only in the page');
});
