import { expect, it } from 'vitest';
import { withCheckedNames } from './checked-names';
import { provider as packages } from './package/provider';
import { provider as services } from './service/provider';

const context = {} as never;

it.each([
  ['package', packages, 'nginx-'],
  ['package', packages, 'Shop 1.0 (64 bit)'],
  ['service', services, 'ssh*'],
])('refuses a bad %s name before any command runs', async (thing, provider, name) => {
  const message = `"${name}" is not a valid name for a ${thing}`;
  await expect(provider.read({ name }, context, [])).rejects.toThrow(message);
  await expect(provider.capture!({ name }, context)).rejects.toThrow(message);
});

it('leaves a bad name out of the peers of a good one', async () => {
  const provider = withCheckedNames<{ name: string }>('thing', /^\w+$/, {
    read: async (_properties, _context, peers) => ({ desired: {}, actual: { peers } }),
    change: async () => {},
  });
  const { actual } = await provider.read({ name: 'a' }, context, [{ name: 'a' }, { name: 'b*' }]);
  expect(actual.peers).toEqual([{ name: 'a' }]);
});
