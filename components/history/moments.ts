import { createParser } from 'nuqs';

function toMoment(date: Date): string | null {
  const year = date.getUTCFullYear();
  return year >= 1 && year <= 9999 ? date.toISOString() : null;
}

/** A time in the URL, as the API takes it. What is no time counts as not set. */
export const parseAsMoment = createParser({
  parse: (text) => toMoment(new Date(text)),
  serialize: (moment) => moment,
});

const pad = (value: number, digits = 2) => String(value).padStart(digits, '0');

/** In the reader's time zone, as a `datetime-local` input holds it. */
export function toLocalInput(moment: string): string {
  const date = new Date(moment);
  const day = [pad(date.getFullYear(), 4), pad(date.getMonth() + 1), pad(date.getDate())];
  const time = [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => pad(part));
  return `${day.join('-')}T${time.join(':')}`;
}

/** Times are shown to the second, so `end` takes in whatever happened within that second. */
export function fromLocalInput(text: string, edge: 'start' | 'end'): string | null {
  const date = new Date(text);
  date.setMilliseconds(edge === 'end' ? 999 : 0);
  return toMoment(date);
}
