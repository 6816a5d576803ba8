import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, expect, it, vi } from 'vitest';
import { readCredential, requireCredential } from './credentials';
import { readTextFile } from './files';
import { readSecret } from './secrets';

const folder = mkdtempSync(join(tmpdir(), 'mooring-input-'));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

function fileWith(content) {
  const path = join(mkdtempSync(join(folder, 'f')), 'file');
  writeFileSync(path, content);
  return path;
}

it('reads a file that Windows saved as if it had not', async () => {
  expect(await readTextFile(fileWith(Buffer.from('\uFEFFä\r\nb\r\n', 'utf16le')))).toBe('ä\nb\n');
});

it('reads UTF-8 and Windows-1252 alike', async () => {
  expect(await readTextFile(fileWith('Zürich'))).toBe('Zürich');
  expect(await readTextFile(fileWith(Buffer.from('Zürich', 'latin1')))).toBe('Zürich');
});

it('names the file and the reason when it cannot be read', async () => {
  await expect(readTextFile(join(folder, 'none'))).rejects.toThrow(/none: there is no such file/);
  await expect(readTextFile(folder)).rejects.toThrow('it is a folder');
});

it('stops at the size limit, and names it', async () => {
  vi.stubEnv('MOORING_LIMIT_DOCUMENT_BYTES', '10');
  await expect(readTextFile(fileWith('x'.repeat(11)))).rejects.toThrow(
    'over the limit of 10 bytes (MOORING_LIMIT_DOCUMENT_BYTES)',
  );
});

it.each([
  [' pass word \n', ' pass word '],
  ['password\r\n', 'password'],
  ['password', 'password'],
  ['-----BEGIN-----\r\nkey\r\n', '-----BEGIN-----\r\nkey\r\n'],
])('reads the secret %j as %j', async (content, secret) => {
  expect(await readSecret(fileWith(content), 'password')).toBe(secret);
});

it('refuses an empty secret', async () => {
  await expect(readSecret(fileWith('\n'), 'password')).rejects.toThrow('is empty');
});

it('takes a password from the environment only when nothing else is named', async () => {
  vi.stubEnv('MOORING_SSH_PASSWORD', 'from-env');
  expect(await requireCredential({})).toEqual({ kind: 'password', password: 'from-env' });
  expect(await requireCredential({ agent: true })).toEqual({ kind: 'agent' });
  expect(await readCredential({})).toBeUndefined();
});

it('prefers a passphrase file to the environment', async () => {
  vi.stubEnv('MOORING_KEY_PASSPHRASE', 'from-env');
  const keyFile = fileWith('key');
  expect(await readCredential({ keyFile })).toMatchObject({ passphrase: 'from-env' });
  expect(await readCredential({ keyFile, passphraseFile: fileWith('from-file\n') })).toMatchObject({
    passphrase: 'from-file',
  });
});
