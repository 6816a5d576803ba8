import { expect, it } from 'vitest';
import { DpkgDatabase } from './dpkg-database';

const record = (name: string, status: string, architecture = 'amd64', more = '') =>
  `Package: ${name}\nStatus: ${status}\nArchitecture: ${architecture}\nVersion: 1.0\n${more}`;

const STATUS = [
  record('libc6', 'install ok installed', 'i386'),
  record('libc6', 'hold ok installed'),
  record('dpkg', 'install ok installed', 'amd64', 'Description: x\n Version: 9\n'),
  record('mawk', 'install ok triggers-pending', 'amd64', 'Provides: awk, tool (= 1), x\n'),
  record('old', 'deinstall ok config-files'),
  record('torn', 'install reinstreq half-installed'),
  record('gone', 'purge ok not-installed'),
].join('\n');

const database = new DpkgDatabase([STATUS]);

it.each([
  ['mawk', 'installed'],
  ['MAWK', 'installed'],
  ['old', 'leftovers'],
  ['torn', 'broken'],
  ['gone', undefined],
  ['unknown', undefined],
])('reads %s as %s', (name, condition) => {
  expect(database.find(name)?.condition).toBe(condition);
});

it("takes a bare name for the host's own architecture", () => {
  expect(database.find('libc6')).toMatchObject({ architecture: 'amd64', isHeld: true });
  expect(database.find('libc6:i386')).toMatchObject({ architecture: 'i386', isHeld: false });
  expect(database.find('mawk:i386')).toBeUndefined();
});

it('reads fields, and not descriptions that look like them', () => {
  expect(database.find('dpkg')?.version).toBe('1.0');
  expect(database.find('mawk')?.provides).toEqual(['awk', 'tool', 'x']);
});

it("lets dpkg's journal win over its status file", () => {
  const journal = record('mawk', 'install ok half-configured');
  expect(new DpkgDatabase([STATUS, journal]).find('mawk')?.condition).toBe('broken');
});
