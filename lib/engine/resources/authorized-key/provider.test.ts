import { expect, it } from 'vitest';
import { scratchHost } from '@/lib/engine/resources/testing/scratch-host';
import { provider } from './provider';

const keyOf = (letter) => `ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIA${letter.repeat(42)}`;
const [A, B] = [keyOf('A'), keyOf('B')];
const FILE = 'home/ann/.ssh/authorized_keys';

function hostWithUser() {
  const host = scratchHost(provider, { sandbox: true });
  host.write('etc/passwd', `ann:x:${process.getuid()}:${process.getgid()}::/home/ann:/bin/sh\n`);
  host.write('home/ann/.profile', '');
  return host;
}

it('creates the folder and the file, both private', async () => {
  const host = hostWithUser();
  const key = { user: 'ann', key: `${A} laptop\r\n`, options: ['no-pty', 'from=a,b'] };
  expect(await host.apply(key)).toEqual({});
  expect(host.read(FILE)).toBe(`no-pty,from="a,b" ${A} laptop\n`);
  expect([host.mode('home/ann/.ssh'), host.mode(FILE)]).toEqual(['700', '600']);
});

it.each([
  [`command="a, b" ${A} x\n`, { key: `${A} y` }, `command="a, b" ${A} x\n`],
  [`no-pty ${A}\n${A} x\n`, { key: A, options: 'no-pty' }, `no-pty ${A}\nno-pty ${A} x\n`],
  [`no-pty ${A} x\n`, { key: A, options: [] }, `${A} x\n`],
  [`# ${A}\n`, { key: A }, `# ${A}\n${A}\n`],
  [`${A}\n${B}\nno-pty ${A}\n`, { key: A, _exist: false }, `${B}\n`],
  [`${A} x\n${B} y\n`, { comment: 'x', _exist: false }, `${B} y\n`],
  [`# keys\n${B}\n`, { key: A, _purge: true }, `# keys\n${A}\n`],
])('edits %j for %j', async (before, properties, after) => {
  const host = hostWithUser();
  host.write(FILE, before);
  expect(await host.apply({ user: 'ann', ...properties })).toEqual({});
  expect(host.read(FILE)).toBe(after);
});

it.each([
  [{ key: A.slice(0, -8) }, 'not a whole public key'],
  [{ key: '-----BEGIN OPENSSH PRIVATE KEY-----' }, 'is a private key'],
  [{ key: `${A}\n${B}` }, 'one key'],
  [{ key: A, options: `no-pty ${B}` }, 'not a key option'],
  [{ key: A, user: 'nobody-here' }, 'no user "nobody-here"'],
])('refuses %j', async (properties, message) => {
  await expect(hostWithUser().apply({ user: 'ann', ...properties })).rejects.toThrow(message);
});
