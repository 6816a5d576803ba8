import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { matchesLockFile } from './install.mjs';

test('an install is needed until every required package is there at its locked version', () => {
  const root = fs.mkdtempSync(path.join(tmpdir(), 'mooring-install-'));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  function matchesAfter(file: string, content: object) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), JSON.stringify(content));
    return matchesLockFile(root);
  }
  const packages = {
    '': {},
    'node_modules/needed': { version: '2.0.0' },
    'node_modules/other-platform': { version: '1.0.0', optional: true },
  };
  expect(matchesAfter('package-lock.json', { packages })).toBe(false);
  expect(matchesAfter('node_modules/.package-lock.json', {})).toBe(false);
  expect(matchesAfter('node_modules/needed/package.json', { version: '1.0.0' })).toBe(false);
  expect(matchesAfter('node_modules/needed/package.json', { version: '2.0.0' })).toBe(true);
});
