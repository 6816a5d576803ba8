import { expect, it } from 'vitest';
import { EMPTY_HOST, NO_HOST_SECRETS, settingsOf, splitAddress } from './host-form';

it.each([
  [' web-01 ', { address: 'web-01' }],
  ['ssh deploy@web-01', { address: 'web-01', user: 'deploy' }],
  ['ssh://a@corp.test@10.0.0.1:2222', { address: '10.0.0.1', user: 'a@corp.test', port: '2222' }],
  ['2001:db8::22', { address: '2001:db8::22' }],
  ['[2001:db8::1]:2222', { address: '[2001:db8::1]', port: '2222' }],
  ['two words', {}],
])('reads the pasted address %s', (text, fields) => {
  expect(splitAddress(text)).toEqual(fields);
});

it('names a host after its address, and takes tags however they are separated', () => {
  const form = { ...EMPTY_HOST, address: 'db-01', tags: 'db, eu  db', variables: 'port: 5432' };
  expect(settingsOf(form, NO_HOST_SECRETS)).toMatchObject({
    name: 'db-01',
    tags: ['db', 'eu'],
    variables: { port: 5432 },
  });
});

it('refuses variables that are not names with values', () => {
  expect(() => settingsOf({ ...EMPTY_HOST, variables: 'port=1' }, NO_HOST_SECRETS)).toThrow(
    'name: value',
  );
});
