import { useQuery } from '@tanstack/react-query';
import { Eye, KeyRound, Plus, RefreshCw, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { api, client } from '@/components/api/client';
import { CredentialDialog } from '@/components/credentials/credential-dialog';
import { PublicKey } from '@/components/credentials/public-key';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { ConfirmDialog } from '@/components/ui/confirm-dialog';
import { Dialog } from '@/components/ui/dialog';
import { Empty } from '@/components/ui/empty';
import { countOf } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { menuColumn, Table, type Column } from '@/components/ui/table';
import { RelativeTime } from '@/components/ui/time';
import type { CredentialView } from '@/lib/api/types';

const COLUMNS: Column<CredentialView>[] = [
  { header: 'Name', cell: ({ name }) => <span className="font-medium">{name}</span> },
  { header: 'Kind', className: 'w-24 capitalize', from: 'sm', cell: ({ kind }) => kind },
  {
    header: 'Fingerprint',
    className: 'font-mono text-xs text-muted',
    from: 'lg',
    cell: (row) => row.fingerprint,
  },
  { header: 'Used by', className: 'w-24', cell: ({ hosts }) => countOf(hosts, 'host') },
  {
    header: 'Added',
    className: 'w-26 text-muted',
    from: 'md',
    cell: (row) => <RelativeTime at={row.createdAt} />,
  },
];

export function CredentialsTab() {
  const credentials = useQuery(api.credentials.list.queryOptions());
  const [editing, setEditing] = useState<{ replacing?: CredentialView }>();
  const [showing, setShowing] = useState<CredentialView>();
  const [removing, setRemoving] = useState<CredentialView>();

  const menu = menuColumn<CredentialView>(
    ({ name }) => name,
    (row) => [
      row.publicKey !== null && {
        label: 'Show public key',
        icon: Eye,
        onSelect: () => setShowing(row),
      },
      { label: 'Replace', icon: RefreshCw, onSelect: () => setEditing({ replacing: row }) },
      row.hosts === 0 && {
        label: 'Remove',
        icon: Trash2,
        danger: true,
        onSelect: () => setRemoving(row),
      },
    ],
  );
  const add = (
    <Button icon={Plus} onClick={() => setEditing({})}>
      Add credential
    </Button>
  );

  return (
    <Card
      title="Credentials"
      note="How Mooring signs in to hosts. Encrypted, and never shown."
      actions={add}
    >
      <Loaded query={credentials}>
        {(rows) =>
          rows.length === 0 ? (
            <Empty icon={KeyRound} title="No credentials yet">
              Add one here to share between hosts, or give one when you add a host.
            </Empty>
          ) : (
            <Table
              label="Credentials"
              columns={[...COLUMNS, menu]}
              rows={rows}
              rowKey={({ name }) => name}
            />
          )
        }
      </Loaded>
      {editing && (
        <CredentialDialog
          {...editing}
          onSaved={(saved) => {
            setEditing(undefined);
            setShowing(saved);
          }}
          onClose={() => setEditing(undefined)}
        />
      )}
      {showing?.publicKey && (
        <Dialog title={`Public key of ${showing.name}`} onClose={() => setShowing(undefined)}>
          <PublicKey line={showing.publicKey} />
        </Dialog>
      )}
      {removing && (
        <ConfirmDialog
          title={`Remove ${removing.name}?`}
          description="No host uses it. It cannot be brought back."
          submitLabel="Remove credential"
          perform={() => client.credentials.remove({ name: removing.name })}
          onClose={() => setRemoving(undefined)}
        />
      )}
    </Card>
  );
}
