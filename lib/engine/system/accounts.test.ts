import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { findGroup, findUser, groupId, localUsers, userId, userName } from './accounts';
import { plainContext } from './testing/context';

const root = mkdtempSync(join(tmpdir(), 'mooring-test-'));
mkdirSync(join(root, 'etc'));
writeFileSync(
  join(root, 'etc/passwd'),
  [
    '# a comment',
    'web:x:33:33:Web,room 1:/var/www:/bin/sh',
    'alias:x:33:33::/:/bin/sh',
    '+nis::0:0:::',
    'damaged',
    '33:x:500:500::/:/bin/sh',
  ].join('\n'),
);
writeFileSync(join(root, 'etc/group'), 'staff:x:50:web,alias\nempty:x:51:\n');
afterAll(() => rmSync(root, { recursive: true }));

const context = plainContext({ root });

it('skips lines that are not accounts', async () => {
  expect((await localUsers(context)).map(({ name }) => name)).toEqual(['web', 'alias', '33']);
});

it('finds an account by name or id, the first of an id winning', async () => {
  expect(await findUser('web', context)).toMatchObject({ uid: 33, home: '/var/www' });
  expect(await userName(33, context)).toBe('web');
  expect(await userName('500', context)).toBe('33');
  expect(await userId('33', context)).toBe(500);
  expect((await findGroup(50, context))?.members).toEqual(['web', 'alias']);
  expect((await findGroup('empty', context))?.members).toEqual([]);
});

it('takes an id without an account, but not a name', async () => {
  expect(await userName(4242, context)).toBe('4242');
  expect(await groupId('4242', context)).toBe(4242);
  await expect(userId('root', context)).rejects.toThrow('There is no user "root"');
});

it('asks the name service on a real host, and takes absence calmly', async () => {
  expect(await userName(0, plainContext())).toBe('root');
  expect(await findUser('no-such-user', plainContext())).toBeUndefined();
  expect(await findUser('--help', plainContext())).toBeUndefined();
});
