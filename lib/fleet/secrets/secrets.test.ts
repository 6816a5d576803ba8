import { randomBytes } from 'node:crypto';
import { expect, it } from 'vitest';
import { Vault } from '@/lib/fleet/storage/vault';
import { documentOf, file, testFleet } from '@/lib/fleet/testing';
import { secretFilter } from './references';
import { resealAll } from './reseal';

const usingSecret = documentOf([file('db', { content: "[concat('password=', secret('DB'))]" })]);

it('gives each host the nearest secret, and shows its drift without its value', async () => {
  const { api, addHost, push, run, drift, fleet } = await testFleet();
  const prod = await addHost('prod-1', { environment: 'prod' });
  const other = await addHost('other');
  await api.secrets.set({ name: 'DB', value: 'everywhere-value' });
  await api.secrets.set({ name: 'DB', value: 'production-value', environment: 'prod' });
  await push('db', usingSecret);
  await run('apply');
  expect(await prod.read('/etc/db')).toBe('password=production-value');
  expect(await other.read('/etc/db')).toBe('password=everywhere-value');

  await api.secrets.set({ name: 'DB', value: 'production-value', environment: 'prod' });
  expect(await prod.status()).toBe('compliant');
  await api.secrets.set({ name: 'DB', value: 'rotated-value', environment: 'prod' });
  expect([await prod.status(), await other.status()]).toEqual(['pending', 'compliant']);
  await run('check');
  expect(await drift()).toMatchObject([
    { host: 'prod-1', kind: 'pending', expected: '<secureValue>', actual: '<secureValue>' },
  ]);

  // The engine no longer knows that this file holds a secret.
  await push('db', documentOf([file('db', { content: 'none' })]));
  await run('check', { target: 'other' });
  expect(await drift({ host: 'other' })).toMatchObject([{ actual: 'password=<secureValue>' }]);
  expect(JSON.stringify(await fleet.db.content.findMany())).not.toContain('-value');
});

it('lets a variable name a secret, for a secure parameter only', async () => {
  const { api, addHost, push, run } = await testFleet();
  const host = await addHost('web-1', { variables: { word: "[secret('WORD')]" } });
  const taking = (type) =>
    documentOf([file('word', { content: "[parameters('word')]" })], { word: { type } });
  await expect(push('a', taking('secureString'))).rejects.toThrow('secret WORD, which is not set');
  await api.secrets.set({ name: 'WORD', value: 'open-sesame' });
  await expect(push('a', taking('string'))).rejects.toThrow('word must be a secureString');
  await push('a', taking('secureString'));
  const replies = [await run('apply'), await api.hosts.values(host), await host.detail()];
  expect(await host.read('/etc/word')).toBe('open-sesame');
  expect(JSON.stringify(replies)).not.toContain('open-sesame');
});

it.each([
  [`content: "[secret('A')]"`, ['A']],
  [`content: '[secret(''B'')]'`, ['B']],
  [`content: "[secret( 'A', 'vault' )]"`, ['A']],
  [`content: "[secret(parameters('name'))]"`, ['A', 'B']],
  ['content: no secret here', []],
])('sends %s only the secrets that it can read', (document, names) => {
  expect(['A', 'B'].filter((name) => secretFilter(document)(name, {}))).toEqual(names);
});

it('reseals every stored value with a new key', async () => {
  const { api, addHost, fleet } = await testFleet({ worker: false });
  await addHost('web-1', { sudoPassword: 'for sudo' });
  await api.secrets.set({ name: 'DB', value: 'kept' });
  const next = new Vault(randomBytes(32));
  expect(await resealAll(fleet.db, fleet.vault, next)).toBe(3);
  const { db } = fleet;
  expect(next.open((await db.secret.findFirstOrThrow()).sealed)).toBe('kept');
  expect(next.open((await db.host.findFirstOrThrow()).sealedSudoPassword)).toBe('for sudo');
  expect(next.open((await db.credential.findFirstOrThrow()).sealed)).toContain('PRIVATE KEY');
});
