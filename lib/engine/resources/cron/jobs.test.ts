import { expect, it } from 'vitest';
import { escapeCommand, findJob, withJob } from './jobs';
import { checkSchedule } from './schedule';

const JOB = { schedule: '0 3 * * *', command: 'backup' };
const MARKED = '# Mooring: b\n0 3 * * * backup\n';

it.each([
  ['adds a job', 'A=1\n@daily x', `A=1\n@daily x\n${MARKED}`],
  ['replaces it in place', '# Mooring: b\n@hourly y\n@daily x\n', `${MARKED}@daily x\n`],
  ['takes over the same job', '0 3 * * * backup\n@daily x\n', `${MARKED}@daily x\n`],
  ['revives one that is commented out', '# Mooring: b\n#@daily x\n', `${MARKED}#@daily x\n`],
])('%s', (_name, before, after) => {
  expect(withJob(before, 'b', JOB)).toBe(after);
  expect(findJob(after, 'b')).toEqual(JOB);
});

it('removes only the named job', () => {
  expect(withJob(`${MARKED}# Mooring: bb\n@daily x\n`, 'b', undefined)).toBe(
    '# Mooring: bb\n@daily x\n',
  );
});

it('escapes each percent sign once', () => {
  expect(escapeCommand('date +%F-\\%T\n')).toBe('date +\\%F-\\%T');
});

it('checks a schedule', () => {
  for (const good of ['*/5 0-6,22 1 JAN mon-fri', '@reboot', '05  3 * * 7']) checkSchedule(good);
  expect(() => checkSchedule('60 * * * *')).toThrow('not a valid minute');
  expect(() => checkSchedule('* * * * * *')).toThrow('five fields');
});
