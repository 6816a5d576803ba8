import { Copyable } from '@/components/ui/copyable';
import type { HostDetail } from '@/lib/api/types';

type HostKey = HostDetail['hostKey'];

function keyFileOf({ algorithm }: HostKey): string {
  const kind = ['ed25519', 'ecdsa', 'rsa'].find((name) => algorithm?.includes(name)) ?? 'ed25519';
  return `/etc/ssh/ssh_host_${kind}_key.pub`;
}

export function Fingerprint({ hostKey }: { hostKey: HostKey }) {
  if (!hostKey.fingerprint) return 'Not confirmed yet';
  return (
    <span className="font-mono text-xs">
      <span className="font-medium">{hostKey.fingerprint}</span>{' '}
      <span className="whitespace-nowrap text-muted">{hostKey.algorithm}</span>
    </span>
  );
}

export function HowToVerify({ hostKey }: { hostKey: HostKey }) {
  return (
    <div className="flex flex-col gap-1.5">
      <p className="text-muted">To be sure, compare it with what this prints on the host itself:</p>
      <Copyable label="command" text={`ssh-keygen -lf ${keyFileOf(hostKey)}`} />
    </div>
  );
}
