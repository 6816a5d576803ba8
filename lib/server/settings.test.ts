import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { readKeyFile } from './secret-key';
import { configuredPort, configuredPublicUrl, externalDatabaseUrl } from './settings';

afterEach(() => void vi.unstubAllEnvs());

test.each([
  ['https://Mooring.Example.com/', 'https://mooring.example.com'],
  ['https://localhost:8443', 'https://localhost:8443'],
  ['http://127.0.0.1:3000', undefined],
  ['', undefined],
])('MOORING_URL=%s gives %s', (value, expected) => {
  vi.stubEnv('MOORING_URL', value);
  expect(configuredPublicUrl()).toBe(expected);
});

test.each([
  ['MOORING_URL', 'mooring.example.com', configuredPublicUrl],
  ['MOORING_URL', 'https://example.com/mooring', configuredPublicUrl],
  ['MOORING_PORT', '70000', configuredPort],
  ['MOORING_PORT', 'http', configuredPort],
  ['DATABASE_URL', 'mysql://db', externalDatabaseUrl],
])('%s=%s is refused by name', (name, value, read) => {
  vi.stubEnv(name, value);
  expect(read).toThrow(name);
});

test('a key reads the same in every usual spelling, and a passphrase is not a key', () => {
  const folder = fs.mkdtempSync(path.join(tmpdir(), 'mooring-key-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const file = path.join(folder, 'key');
  const key = randomBytes(32);
  expect(() => readKeyFile(file)).toThrow(`Cannot read the key in ${file}`);
  for (const spelling of ['hex', 'base64', 'base64url'] as const) {
    for (const encoding of ['utf8', 'utf16le'] as const) {
      fs.writeFileSync(file, `\uFEFF${key.toString(spelling)}\r\n`, encoding);
      expect(readKeyFile(file)).toEqual(key);
    }
  }
  fs.writeFileSync(file, 'open sesame');
  expect(() => readKeyFile(file)).toThrow('must hold 32 bytes');
});
