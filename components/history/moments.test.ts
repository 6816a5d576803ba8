import { expect, it } from 'vitest';
import { fromLocalInput, parseAsMoment, toLocalInput } from './moments';

it('shows a moment in local time, and reads back a second that includes it', () => {
  const moment = '2026-03-01T23:30:05.300Z';
  const shown = toLocalInput(moment);
  expect(fromLocalInput(shown, 'start')).toBe('2026-03-01T23:30:05.000Z');
  expect(fromLocalInput(shown, 'end')).toBe('2026-03-01T23:30:05.999Z');
});

it('takes what is no time as not set', () => {
  expect(fromLocalInput('', 'end')).toBeNull();
  expect(parseAsMoment.parse('yesterday')).toBeNull();
  expect(parseAsMoment.parse('2026-03-01T12:00+02:00')).toBe('2026-03-01T10:00:00.000Z');
});
