import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { client } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import type { HostDetail } from '@/lib/api/types';
import { useConnectionSteps } from './connection-steps';
import { connectionOf, endpointOf, settingsOf, type HostForm, type HostSecrets } from './host-form';

interface ScannedKey {
  /** The endpoint that showed it. Trust in a key never carries over to another address. */
  endpoint: string;
  key: HostDetail['hostKey'];
  isTrusted: boolean;
}

type Step = 'connect' | 'trust' | 'add-anyway';

/** Reads the host's key, waits for a person to trust it, tests the connection, and adds the host. */
export function useAddHost(
  form: HostForm,
  secrets: HostSecrets,
  onAdded: (host: HostDetail) => void,
) {
  const [lastScan, setLastScan] = useState<ScannedKey>();
  const test = useConnectionSteps();
  const endpoint = JSON.stringify(endpointOf(form));
  const scanned = lastScan?.endpoint === endpoint ? lastScan : undefined;

  async function add(fingerprint: string) {
    onAdded(await client.hosts.create({ ...settingsOf(form, secrets), fingerprint }));
    return 'added' as const;
  }

  async function testAndAdd(trusted: ScannedKey) {
    const { fingerprint } = trusted.key;
    setLastScan({ ...trusted, isTrusted: true });
    const stream = client.connections.test({ ...connectionOf(form, secrets), fingerprint });
    return (await test.follow(stream)) ? add(fingerprint) : 'test-failed';
  }

  async function take(step: Step) {
    // Mistakes in the form are reported before anything is sent.
    settingsOf(form, secrets);
    if (scanned && step === 'add-anyway') return add(scanned.key.fingerprint);
    if (scanned && step === 'trust') return testAndAdd(scanned);

    test.reset();
    const key = await client.connections.scanKey(endpointOf(form));
    if (scanned?.isTrusted && scanned.key.fingerprint === key.fingerprint)
      return testAndAdd(scanned);
    setLastScan({ endpoint, key, isTrusted: false });
    return 'needs-trust';
  }

  const action = useMutation({ mutationFn: take, ...INLINE_ERROR });
  return { action, scanned, steps: scanned ? test.steps : {} };
}
