import { afterEach, expect, it, vi } from 'vitest';
import { formatInterval, formatTime } from '@/lib/cli/render/words';
import { parseDuration, parseMoment } from './time';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

it.each([
  ['1s', 1],
  ['5m', 300],
  ['1h30m', 5400],
  ['2D', 172_800],
])('reads the duration %s, and what is printed for it', (text, seconds) => {
  expect(parseDuration(text)).toBe(seconds);
  expect(parseDuration(formatInterval(seconds))).toBe(seconds);
});

it.each(['', '5', '0s', '-5m', '1.5h', '5ms', 'soon'])('refuses the duration %j', (text) => {
  expect(() => parseDuration(text)).toThrow('with a unit');
});

it('reads dates and times as local, and prints them back the same', () => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  expect(parseMoment('2026-03-01')).toBe('2026-02-28T15:00:00.000Z');
  expect(parseMoment('2026-03-01T14:30+01:00')).toBe('2026-03-01T13:30:00.000Z');
  expect(formatTime(parseMoment('2026-03-01 14:30:05'))).toBe('2026-03-01 14:30:05');
});

it('reads a duration as that long ago', () => {
  vi.setSystemTime('2026-03-01T12:00:00Z');
  expect(parseMoment('2h')).toBe('2026-03-01T10:00:00.000Z');
});

it.each(['2026-02-30', '2026-13-01', '2026-03-01 25:00', '01/03/2026', '999999999w'])(
  'refuses the moment %j',
  (text) => expect(() => parseMoment(text)).toThrow('Write 2026-03-01'),
);
