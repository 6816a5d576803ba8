import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseApkDatabase, parseApkHolds, parseApkPolicy, parseApkUpgrades } from './apk-output';

/** Recorded from apk-tools 2.14.10. */
const recorded = (name: string) =>
  readFileSync(new URL(`fixtures/apk-${name}.txt`, import.meta.url), 'utf8');

it('reads the installed packages', () => {
  expect(parseApkDatabase(recorded('installed'))).toEqual([
    { name: 'lab-7-zip', version: '1.0-r0', condition: 'installed', provides: [] },
    { name: 'lab-hello', version: '1.9-r0', condition: 'installed', provides: [] },
    { name: 'lab-plugin', version: '1.0-r0', condition: 'installed', provides: [] },
    { name: 'lab-tool', version: '1.0-r0', condition: 'installed', provides: ['lab-virtual'] },
  ]);
});

it('reads the versions on offer, newest first', () => {
  expect(parseApkPolicy(recorded('policy'))).toEqual(['2.0-r1', '1.10-r0', '1.9-r0']);
});

it('reads upgrades, also for a name with a number in it', () => {
  expect(Object.fromEntries(parseApkUpgrades(recorded('version')))).toEqual({
    'lab-7-zip': '1.1-r0',
    'lab-hello': '2.0-r1',
  });
});

it('takes a version in the world file for a hold, but not a tag or a checksum', () => {
  expect(parseApkHolds(`${recorded('world')}a@edge\nb><Q1abc=\n`)).toEqual(['lab-7-zip']);
});
