import { randomBytes } from 'node:crypto';
import { afterEach, expect, test, vi } from 'vitest';
import { parseKey } from './secret-key';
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
  const key = randomBytes(32);
  for (const encoding of ['hex', 'base64', 'base64url'] as const) {
    expect(parseKey(`\uFEFF${key.toString(encoding)}\r\n`, 'the file')).toEqual(key);
  }
  expect(() => parseKey('open sesame', 'the file')).toThrow('the file must hold 32 bytes');
});
