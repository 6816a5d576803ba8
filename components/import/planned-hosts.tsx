import { useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { Card } from '@/components/ui/card';
import { Choice, Field, Input, Select } from '@/components/ui/field';
import { formatNumber } from '@/components/ui/format';
import { useShowMore } from '@/components/ui/show-more';
import { Table, type Column } from '@/components/ui/table';
import { Tag } from '@/components/ui/text';
import type { ClassicImportResult } from '@/lib/api/types';
import type { ImportState } from './use-import';

type Planned = ClassicImportResult['hosts'][number];

const ACTIONS = { add: 'New', update: 'Gains data', unchanged: 'Unchanged' };

const COLUMNS: Column<Planned>[] = [
  { header: 'Host', className: 'font-medium', cell: ({ name }) => name },
  {
    header: 'Tags',
    className: 'space-x-1',
    from: 'sm',
    cell: ({ tags }) => tags.map((tag) => <Tag key={tag}>{tag}</Tag>),
  },
  {
    header: 'Variables',
    className: 'w-22 text-right tabular-nums',
    cell: ({ variables }) => formatNumber(variables),
  },
  {
    header: 'Change',
    className: 'w-28 text-right text-muted',
    cell: ({ action }) => ACTIONS[action],
  },
];

function SignIn({ state: { draft, set } }: { state: ImportState }) {
  const stored = useQuery(api.credentials.list.queryOptions()).data ?? [];
  return (
    <div className="grid gap-x-4 gap-y-3 border-t p-4 sm:grid-cols-2">
      <Field label="User">
        <Input
          placeholder="root"
          value={draft.user}
          onChange={(event) => set({ user: event.target.value })}
        />
      </Field>
      <Field label="Credential">
        <Select
          value={draft.credential}
          onChange={(credential) => set({ credential })}
          options={[
            { value: '', label: 'A generated key' },
            ...stored.map(({ name, kind }) => ({ value: name, label: `${name} (${kind})` })),
          ]}
        />
      </Field>
      <Choice label="Use sudo" checked={draft.sudo} onChange={(sudo) => set({ sudo })} />
      <p className="text-xs text-muted sm:col-span-2">
        New hosts are reached by their names, on port 22. Nothing runs on one until you confirm its
        host key.
      </p>
    </div>
  );
}

export function PlannedHosts({ planned, state }: { planned: Planned[]; state: ImportState }) {
  const { shown, more } = useShowMore(planned, 8, 100);
  if (planned.length === 0) return null;
  return (
    <Card title="Hosts">
      <Table label="Hosts" columns={COLUMNS} rows={shown} rowKey={({ name }) => name} />
      {more}
      {planned.some(({ action }) => action === 'add') && <SignIn state={state} />}
    </Card>
  );
}
