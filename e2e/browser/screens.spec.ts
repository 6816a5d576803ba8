import type { Page } from '@playwright/test';
import {
  button,
  driftRows,
  editorText,
  field,
  goToSection,
  menuItem,
  moveTo,
} from './support/actions';
import { audit, untilLoaded } from './support/audit';
import { PASSWORD } from './support/site';
import { expect, test } from './support/test';

const editorIsReady = (page: Page) => expect(editorText(page)).toContainText('resources');

/** The paths of each part of the dashboard, and what to do there before one is looked at. */
const SCREENS: Record<string, Record<string, ((page: Page) => Promise<unknown>) | null>> = {
  'the overview and drift': {
    '/': null,
    '/drift': (page) => button(page, 'Details of content of nginx.conf').click(),
  },
  hosts: {
    '/hosts': null,
    '/hosts/web-02': null,
    '/hosts/web-04': null,
    '/hosts/web-staging?tab=values': null,
    '/hosts/backup-01?tab=details': null,
    '/new/host': null,
  },
  configurations: {
    '/configurations': null,
    '/configurations/web-server': editorIsReady,
    '/configurations/cache?tab=revisions': null,
    '/new/configuration': editorIsReady,
    '/configurations/log-rotation?tab=rollouts': null,
  },
  'rollouts, runs and resources': {
    '/rollouts': null,
    '/rollouts/1': null,
    '/runs': null,
    '/resources': null,
  },
  history: {
    '/history?host=web-04': (page) =>
      button(page, /^Details of/)
        .first()
        .click(),
    '/history?tab=frequent': null,
    '/history?tab=moment&host=web-02': null,
    '/history?tab=compare&host=web-02&otherHost=db-01': null,
    '/history/report': null,
  },
  settings: {
    '/settings': null,
    '/settings?tab=environments': (page) => button(page, 'Details of staging').click(),
    '/settings?tab=people': null,
    '/settings?tab=tokens': null,
    '/settings?tab=rules': null,
    '/settings?tab=retention': null,
  },
  'signing in': { '/sign-in': null },
};

for (const [part, screens] of Object.entries(SCREENS)) {
  test(`the screens of ${part} pass axe in both themes, and fit a phone`, async ({
    page,
    context,
    demo,
  }) => {
    await demo.signIn(context);
    for (const [index, [path, prepare]] of Object.entries(screens).entries()) {
      await test.step(path, async () => {
        await (index === 0 ? page.goto(demo.url + path) : moveTo(page, path));
        await prepare?.(page);
        await audit(page);
      });
    }
  });
}

test('a missing host and a failed request each say so', async ({ page, context, demo, watch }) => {
  watch.allowRefusals();
  await demo.signIn(context);
  await page.goto(`${demo.url}/hosts/nowhere`);
  await expect(page.getByRole('main').getByRole('alert')).toContainText(
    'There is no host "nowhere"',
  );

  await page.route('**/api/v1/drift/groups*', (route) => route.abort());
  await goToSection(page, 'Drift');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('Mooring did not answer');
  await audit(page);
});

test('a viewer sees drift, and no button that would be refused', async ({
  page,
  context,
  demo,
}) => {
  await demo.signIn(context, 'viewer');
  const actions =
    /^(Fix|Check (now|all)|Waive$|Accept|Other answers|Add |New |Actions for|Import|Upload|Choose|Review|Undo|Retry|Revert)/;
  await page.goto(`${demo.url}/runs`);
  await expect(button(page, /Test viewer/)).toBeVisible();
  for (const path of [
    '/',
    '/drift?q=nginx',
    '/hosts',
    '/hosts/web-02',
    '/configurations/cache',
    '/runs',
    '/configurations/cache?tab=assets',
    '/settings?tab=environments',
    '/settings?tab=secrets',
    '/settings?tab=bundles',
  ]) {
    await moveTo(page, path);
    await untilLoaded(page);
    const notFilters = page.locator('button:not([aria-pressed])');
    await expect(page.getByRole('button', { name: actions }).and(notFilters)).toHaveCount(0);
    await expect(page.getByRole('link', { name: actions }).filter({ hasNotText: '#' })).toHaveCount(
      0,
    );
  }
});

test('filters and order live in the URL', async ({ page, context, demo }) => {
  await demo.signIn(context);
  await page.goto(demo.url);
  await page.getByRole('link', { name: /^Drifted 5/ }).click();
  await field(page, 'Host selector').fill('tag:web');
  await button(page.getByRole('table'), 'Host').click();
  await expect(page).toHaveURL(/status=drifted.*target=tag:web.*order=desc/);

  await page.reload();
  await expect(page.getByRole('table').getByRole('link', { name: /^web-/ })).toHaveText([
    'web-03',
    'web-02',
    'web-01',
  ]);
});

test('configurations are searched, and retention is saved', async ({ page, context, demo }) => {
  await demo.signIn(context);
  await page.goto(`${demo.url}/configurations`);
  const names = page.getByRole('table').locator('[data-row-action="open"]');
  await field(page, 'Search configurations').fill('SHOP');
  await expect(names).toHaveText(['shop-api']);
  await field(page, 'Search configurations').fill('%');
  await button(page, 'Clear filters').click();
  await expect(names).toHaveCount(6);

  await page.goto(`${demo.url}/settings?tab=retention`);
  await field(page, 'Keep other runs for').selectOption({ label: '30 days' });
  await expect(page.getByText('Older runs are removed')).toBeVisible();
  await button(page, 'Save retention').click();
  await expect(button(page, 'Save retention')).toBeDisabled();
  await expect.poll(() => demo.api.retention.get()).toMatchObject({ runDays: 30 });
});

test('the keyboard reaches any host, row and action', async ({ page, context, demo }) => {
  await demo.signIn(context);
  await page.goto(`${demo.url}/runs`);
  await expect(page.getByRole('table')).toBeVisible();
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('combobox', { name: 'Search and commands' }).fill('db-01');
  await expect(page.getByRole('option', { selected: true })).toContainText(/^db-01.*Drifted/);
  await audit(page);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('db-01');

  await page.keyboard.type('gd');
  await expect(driftRows(page).first()).toContainText('5 hosts');
  await page.keyboard.type('jjkx');
  await expect(page.getByRole('group', { name: 'Selection' })).toContainText('1 selected');
  await page.keyboard.type('f');
  await expect(button(page, 'Apply 5 changes on 5 hosts')).toBeVisible();
  await audit(page);
  await page.keyboard.press('Escape');
  await expect(button(driftRows(page).first(), /^Details of/)).toBeFocused();
});

test('a phone gets a menu, and the theme is remembered', async ({ page, context, demo }) => {
  await demo.signIn(context);
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto(demo.url);
  await expect(driftRows(page).first()).toBeVisible();
  await button(page, 'Menu').click();
  await button(page, 'Dark theme').click();
  await goToSection(page, 'Hosts');
  await expect(page.getByRole('navigation', { name: 'Main' })).toBeHidden();

  await page.reload();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
});

test('an invited person signs in, makes a token, and revokes it', async ({
  page,
  context,
  demo,
  watch,
}) => {
  watch.allowRefusals();
  await demo.signIn(context);
  await page.goto(`${demo.url}/settings?tab=people`);
  await button(page, 'Invite').click();
  await field(page, 'Email').fill('invited@example.com');
  await button(page, 'Create link').click();
  const link = await page.getByText('/setup?token=').innerText();
  await page.goto('about:blank');
  await context.clearCookies();

  await page.goto(link);
  await field(page, 'Name').fill('Invited');
  await field(page, 'Password').fill(PASSWORD);
  await audit(page);
  await button(page, 'Save and sign in').click();
  await button(page, /^Invited/).click();
  await menuItem(page, 'Sign out').click();
  await expect(page).toHaveURL(/sign-in$/);

  await page.goto(`${demo.url}/settings?tab=tokens`);
  await field(page, 'Email').fill('invited@example.com');
  await field(page, 'Password').fill(PASSWORD);
  await button(page, 'Sign in').click();
  await button(page, 'New token').click();
  await field(page, 'Name').fill('Reports');
  await button(page, 'Create token').click();
  const token = await page
    .getByRole('dialog', { name: 'Copy your token' })
    .locator('code')
    .innerText();
  const status = async () =>
    (await fetch(`${demo.url}/api/v1/hosts`, { headers: { authorization: `Bearer ${token}` } }))
      .status;
  expect(await status()).toBe(200);

  await button(page, 'Done').click();
  await button(page, 'Actions for Reports').click();
  await menuItem(page, 'Revoke').click();
  await button(page, 'Revoke token').click();
  await expect(page.getByText('No tokens yet')).toBeVisible();
  expect(await status()).toBe(401);
});
