import { expect, it } from 'vitest';
import { describeLab } from '@/e2e/lab/vitest';
import { keepContract, withoutDrift } from '@/e2e/resources/testing/keep-contract';
import { useManagedHost } from '@/e2e/resources/testing/managed-host';
import { BUILTIN_DEFINITIONS } from '@/lib/engine/resources/definitions';
import { prepareWindowsImage } from './lab/image.mjs';
import { WINDOWS_CONTRACTS } from './testing/contracts';
import { providerTests } from './testing/provider-tests';
import { transportTests } from './testing/transport-tests';

it('has a contract for all that is marked as run under Wine, but for what Wine cannot change', () => {
  const marked = BUILTIN_DEFINITIONS.filter(
    ({ type, runUnderWine }) => runUnderWine && type !== 'Mooring/Log',
  );
  expect(withoutDrift(marked, WINDOWS_CONTRACTS, 'win32')).toEqual(
    ['enabled', 'masked', 'startType', 'account'].map((name) => `Mooring/Service.${name}`),
  );
});

describeLab('a Windows host under Wine', () => {
  const managed = useManagedHost({ engine: false, image: prepareWindowsImage });

  it.each(WINDOWS_CONTRACTS)('keeps the contract for $type', (contract) =>
    keepContract(contract, managed, 'win32'),
  );
  providerTests(managed);
  transportTests(managed);
});
