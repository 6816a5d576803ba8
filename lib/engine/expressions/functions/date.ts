import { define, optional, TEXT } from './define';

const TOKEN = /yyyy|yy?|d{1,4}|M{1,4}|HH?|hh?|mm?|ss?|fff|zzz|tt/g;

/** Fills the tokens of a .NET date format, in UTC and in English. */
export function formatDate(date: Date, pattern: string): string {
  const named = (options: Intl.DateTimeFormatOptions) =>
    date.toLocaleString('en-US', { ...options, timeZone: 'UTC' });
  const hours = date.getUTCHours();
  const numbers: Record<string, number> = {
    y: date.getUTCFullYear(),
    M: date.getUTCMonth() + 1,
    d: date.getUTCDate(),
    H: hours,
    h: hours % 12 || 12,
    m: date.getUTCMinutes(),
    s: date.getUTCSeconds(),
    f: date.getUTCMilliseconds(),
  };
  return pattern.replace(TOKEN, (token) => {
    const length = token.length === 4 ? 'long' : 'short';
    if (token.startsWith('ddd')) return named({ weekday: length });
    if (token.startsWith('MMM')) return named({ month: length });
    if (token === 'zzz') return '+00:00';
    if (token === 'tt') return hours < 12 ? 'AM' : 'PM';
    const digits = String(numbers[token.charAt(0)]).padStart(token.length, '0');
    return token === 'yy' ? digits.slice(-2) : digits;
  });
}

export const DATE_FUNCTIONS = {
  utcNow: define({
    description: 'The time now, as ISO 8601 or in a .NET format. Only for parameter defaults.',
    takes: [optional(TEXT)],
    returns: ['string'],
    call([pattern], { isParameterDefault }) {
      if (!isParameterDefault) throw new Error("it can only be used in a parameter's defaultValue");
      const now = new Date();
      return pattern === undefined
        ? now.toISOString().replace('Z', '000Z')
        : formatDate(now, pattern);
    },
  }),
};
