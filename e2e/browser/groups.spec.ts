import { applyFix, button, driftRows } from './support/actions';
import { expect, needsLab, test } from './support/test';

const DOCUMENT = `$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
resources:
  - name: banners
    type: Microsoft.DSC/Group
    properties:
      $schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
      resources:
        - { name: first, type: Mooring/File, properties: { path: /etc/first, mode: '0644' } }
        - { name: second, type: Mooring/File, properties: { path: /etc/second, mode: '0644' } }
`;

needsLab();

test('children of a group show their own drift, and are fixed one by one', async ({
  page,
  context,
  lab,
}) => {
  await lab.signIn(context);
  await lab.converge('groups', DOCUMENT);
  await lab.one.exec(['chmod', '600', '/etc/first', '/etc/second']);
  await lab.run('check');

  await page.goto(`${lab.url}/drift?configuration=groups`);
  await expect(driftRows(page)).toContainText(['banners › first', 'banners › second']);
  await button(page, /^Fix mode of first/).click();
  await applyFix(page, '1 change on 1 host');
  await expect(driftRows(page)).toHaveCount(1);
  expect(await lab.one.exec(['stat', '-c', '%a', '/etc/first', '/etc/second'])).toBe('644\n600\n');
});
