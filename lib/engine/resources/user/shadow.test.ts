import { expect, it } from 'vitest';
import { declaredPassword, expiryDay, formatPassword, parsePassword } from './shadow';

it('never unlocks into an empty password', () => {
  for (const field of ['!', '!!', '!*']) {
    expect(formatPassword({ ...parsePassword(field), locked: false })).toBe('*');
  }
});

it.each(['$6$rounds=5000$salt$abc/.', '$y$j9T$salt$abc\n', '!$6$s$h', '*', '!'])(
  'takes %j as a hash',
  (hash) => {
    expect(declaredPassword(hash).hash).not.toBe('');
  },
);

it.each(['', 'hunter2', '$6$a$b\nroot:x', '$6$a:b'])('refuses %j without quoting it', (text) => {
  expect(() => declaredPassword(text)).toThrow(/^passwordHash is not a hash\. Make one[^$]*$/);
});

it('counts expiry in days, and refuses days that are not', () => {
  expect(expiryDay('1970-01-11')).toBe(10);
  expect(expiryDay('never')).toBe(-1);
  for (const day of ['2030-02-30', '2030-13-01', '1970-01-01']) {
    expect(() => expiryDay(day)).toThrow('a real day');
  }
});
