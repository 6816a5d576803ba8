import { useMutation, useQuery } from '@tanstack/react-query';
import { KeyRound, Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { useMe, type Role } from '@/components/account/roles';
import { api, client } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { ConfirmDialog } from '@/components/ui/confirm-dialog';
import { FormDialog } from '@/components/ui/dialog';
import { Field, Input, Select } from '@/components/ui/field';
import { formatMoment } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { menuColumn, Table, type Column } from '@/components/ui/table';
import { Tag } from '@/components/ui/text';
import { useForm } from '@/components/ui/use-form';
import type { Outputs } from '@/lib/api/types';
import { ROLE_CHOICES, RoleField } from './role-field';
import { ShownOnceDialog } from './shown-once-dialog';

type Invitation = Outputs['accounts']['people']['invite'];
type Person = Invitation['person'];

function InviteDialog(props: { onInvited: (invitation: Invitation) => void; onClose: () => void }) {
  const form = useForm({ email: '', role: 'viewer' as Role });
  const invite = useMutation(
    api.accounts.people.invite.mutationOptions({ onSuccess: props.onInvited, ...INLINE_ERROR }),
  );
  return (
    <FormDialog
      title="Invite a person"
      description="You get a one-time link to pass on, with which they choose a password."
      submitLabel="Create link"
      action={invite}
      onSubmit={() => invite.mutate(form.values)}
      onClose={props.onClose}
    >
      <Field label="Email">
        <Input type="email" required {...form.bind('email')} />
      </Field>
      <RoleField value={form.values.role} onChange={(role) => form.set({ role })} />
    </FormDialog>
  );
}

function RoleSelect({ person }: { person: Person }) {
  const setRole = useMutation(api.accounts.people.setRole.mutationOptions());
  return (
    <Select
      aria-label={`Role of ${person.name}`}
      options={ROLE_CHOICES}
      value={person.role}
      onChange={(role) => setRole.mutate({ id: person.id, role })}
    />
  );
}

const COLUMNS: Column<Person>[] = [
  {
    header: 'Name',
    cell: ({ name, invited }) => (
      <>
        <span className="mr-2 font-medium">{name}</span>
        {invited && <Tag>invited</Tag>}
      </>
    ),
  },
  { header: 'Email', className: 'text-muted', from: 'sm', cell: ({ email }) => email },
  { header: 'Role', className: 'w-32', cell: (person) => <RoleSelect person={person} /> },
];

export function PeopleTab() {
  const me = useMe().data;
  const people = useQuery(api.accounts.people.list.queryOptions());
  const [isInviting, setIsInviting] = useState(false);
  const [link, setLink] = useState<Invitation>();
  const [removing, setRemoving] = useState<Person>();
  const reset = useMutation(
    api.accounts.people.resetPassword.mutationOptions({ onSuccess: setLink }),
  );

  const menu = menuColumn<Person>(
    ({ name }) => name,
    (person) => [
      {
        label: 'New password link',
        icon: KeyRound,
        onSelect: () => reset.mutate({ id: person.id }),
      },
      person.id !== me?.id && {
        label: 'Remove',
        icon: Trash2,
        danger: true,
        onSelect: () => setRemoving(person),
      },
    ],
  );
  const invite = (
    <Button icon={Plus} onClick={() => setIsInviting(true)}>
      Invite
    </Button>
  );

  return (
    <Card
      title="People"
      note="Viewers read, operators also fix, admins also declare."
      actions={invite}
    >
      <Loaded query={people}>
        {(rows) => (
          <Table label="People" columns={[...COLUMNS, menu]} rows={rows} rowKey={({ id }) => id} />
        )}
      </Loaded>
      {isInviting && (
        <InviteDialog
          onInvited={(invitation) => {
            setIsInviting(false);
            setLink(invitation);
          }}
          onClose={() => setIsInviting(false)}
        />
      )}
      {link && (
        <ShownOnceDialog
          title={`Send this link to ${link.person.email}`}
          description={`It works once, until ${formatMoment(link.expiresAt)}, and is shown only now.`}
          label="link"
          text={new URL(link.path, window.location.origin).href}
          onClose={() => setLink(undefined)}
        />
      )}
      {removing && (
        <ConfirmDialog
          title={`Remove ${removing.name}?`}
          description="They are signed out, and their tokens stop working. The history keeps their name."
          submitLabel="Remove person"
          perform={() => client.accounts.people.remove({ id: removing.id })}
          onClose={() => setRemoving(undefined)}
        />
      )}
    </Card>
  );
}
