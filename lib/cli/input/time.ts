import { InvalidArgumentError } from 'commander';

const UNIT_SECONDS: Record<string, number> = { w: 604_800, d: 86_400, h: 3600, m: 60, s: 1 };
const DURATION = /^(\d{1,9}[wdhms])+$/i;
const MOMENT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?))?$/i;

/** `90s`, `5m` or `1h30m`, in seconds. A bare number could mean either, so it is refused. */
export function parseDuration(text: string): number {
  const parts = DURATION.test(text) ? [...text.toLowerCase().matchAll(/(\d+)(\w)/g)] : [];
  const seconds = parts.reduce(
    (sum, [, count, unit = '']) => sum + Number(count) * (UNIT_SECONDS[unit] ?? 0),
    0,
  );
  if (seconds > 0) return seconds;
  throw new InvalidArgumentError('Write a number above zero with a unit, such as 30s, 5m or 1h.');
}

/** `Date` alone would take the 30th of February for a day in March. */
function isCalendarDay(day: string): boolean {
  return new Date(`${day}T00:00Z`).toJSON()?.startsWith(day) ?? false;
}

function readMoment(text: string, direction: 1 | -1): Date | undefined {
  if (DURATION.test(text)) return new Date(Date.now() + direction * parseDuration(text) * 1000);
  const [, day, time = '00:00'] = MOMENT.exec(text) ?? [];
  return day && isCalendarDay(day) ? new Date(`${day}T${time.toUpperCase()}`) : undefined;
}

function asTimestamp(moment: Date | undefined): string {
  if (moment && moment.getFullYear() > 0 && moment.getFullYear() < 10_000)
    return moment.toISOString();
  throw new InvalidArgumentError(
    'Write 2026-03-01, "2026-03-01 14:30", or a span such as 2h or 7d.',
  );
}

/** A date or time, local unless it says otherwise, or a duration ago; as an ISO timestamp. */
export const parseMoment = (text: string) => asTimestamp(readMoment(text, -1));

/** The same, but a duration counts from now on. */
export const parseDeadline = (text: string) => asTimestamp(readMoment(text, 1));
