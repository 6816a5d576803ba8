import { useQuery } from '@tanstack/react-query';
import { ShieldQuestion } from 'lucide-react';
import type { ReactNode } from 'react';
import { Can } from '@/components/account/roles';
import { api } from '@/components/api/client';
import { paths } from '@/components/shell/paths';
import { ButtonLink } from '@/components/ui/button';
import { countOf } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';

export const useUnconfirmed = () => useQuery(api.inventory.unconfirmed.queryOptions({ input: {} }));

export function UnconfirmedNotice({ title, children }: { title: string; children: ReactNode }) {
  const action = (
    <Can role="admin">
      <ButtonLink href={paths.hostKeys()}>Confirm host keys</ButtonLink>
    </Can>
  );
  return (
    <Notice tone="warning" icon={ShieldQuestion} title={title} actions={action}>
      {children}
    </Notice>
  );
}

/** Shows nothing when every key is confirmed. */
export function UnconfirmedHosts() {
  const count = useUnconfirmed().data?.length ?? 0;
  if (count === 0) return null;
  return (
    <UnconfirmedNotice title={`${countOf(count, 'host has', 'hosts have')} no confirmed key`}>
      Mooring signs in to a host only once an admin has confirmed its key.
    </UnconfirmedNotice>
  );
}

/** Stands beside a host's name in a list. */
export function UnconfirmedMark({ host }: { host: string }) {
  if (!useUnconfirmed().data?.some(({ name }) => name === host)) return null;
  const label = 'Key not confirmed';
  return (
    <span role="img" aria-label={label} title={label} data-tone="warning" className="text-tone">
      <ShieldQuestion />
    </span>
  );
}
