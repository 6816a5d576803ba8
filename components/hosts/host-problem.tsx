import { useMutation } from '@tanstack/react-query';
import { ShieldAlert } from 'lucide-react';
import { useState } from 'react';
import { Can } from '@/components/account/roles';
import { api } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import { UnconfirmedNotice } from '@/components/inventory/unconfirmed';
import { Button } from '@/components/ui/button';
import { FormDialog } from '@/components/ui/dialog';
import { Notice } from '@/components/ui/notice';
import { Details } from '@/components/ui/text';
import { RelativeTime } from '@/components/ui/time';
import type { HostDetail } from '@/lib/api/types';
import { Fingerprint, HowToVerify } from './fingerprint';

type HostKey = HostDetail['hostKey'];

function AcceptKeyDialog(props: { host: HostDetail; offered: HostKey; onClose: () => void }) {
  const { host, offered, onClose } = props;
  const accept = useMutation(
    api.hosts.acceptKey.mutationOptions({ onSuccess: onClose, ...INLINE_ERROR }),
  );
  return (
    <FormDialog
      title={`Accept the new key of ${host.name}?`}
      description="Mooring will send its credential to whatever machine holds this key."
      submitLabel="Accept new key"
      danger
      action={accept}
      onSubmit={() => accept.mutate({ name: host.name, fingerprint: offered.fingerprint })}
      onClose={onClose}
    >
      <Details
        entries={[
          ['Pinned', <Fingerprint key="pinned" hostKey={host.hostKey} />],
          ['Now shown', <Fingerprint key="offered" hostKey={offered} />],
        ]}
      />
      <HowToVerify hostKey={offered} />
    </FormDialog>
  );
}

/** Why the host cannot be used, and the way out. */
export function HostProblem({ host, onTest }: { host: HostDetail; onTest: () => void }) {
  // The key under review is fixed when the dialog opens, so a live update cannot swap it.
  const [reviewed, setReviewed] = useState<HostKey>();
  const { problem, offeredKey } = host;

  if (offeredKey) {
    const review = (
      <Can role="admin">
        <Button onClick={() => setReviewed(offeredKey)}>Review new key</Button>
      </Can>
    );
    return (
      <>
        <Notice tone="bad" icon={ShieldAlert} title="This host’s key has changed" actions={review}>
          All work on it has stopped until an admin accepts the new key. That is expected after a
          reinstall; otherwise, somebody may be intercepting the connection.
        </Notice>
        {reviewed && (
          <AcceptKeyDialog host={host} offered={reviewed} onClose={() => setReviewed(undefined)} />
        )}
      </>
    );
  }

  if (!host.hostKey.fingerprint) {
    return (
      <UnconfirmedNotice title="This host’s key is not confirmed">
        It was imported without one, so Mooring does not sign in to it yet.
      </UnconfirmedNotice>
    );
  }

  if (!problem) return null;
  const title = (
    <>
      Mooring cannot use this host (first seen <RelativeTime at={problem.since} />)
    </>
  );
  const test = (
    <Can role="operator">
      <Button onClick={onTest}>Test connection</Button>
    </Can>
  );
  return (
    <Notice tone={host.status === 'unreachable' ? 'away' : 'bad'} title={title} actions={test}>
      {problem.message}
    </Notice>
  );
}
