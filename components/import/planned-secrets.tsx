import { Card } from '@/components/ui/card';
import { Field, Input } from '@/components/ui/field';
import { useShowMore } from '@/components/ui/show-more';
import type { ClassicImportResult } from '@/lib/api/types';
import type { ImportState } from './use-import';

type Planned = ClassicImportResult['secrets'][number];

const HINTS = {
  add: 'Stored encrypted, and in no document.',
  update: 'Replaces the stored secret, for every document that uses it.',
  keep: 'A secret of this name is stored, and is kept. It may differ from the one in the files.',
  missing: 'The files do not hold it. Give it here, or later in Settings.',
};

const PLACEHOLDERS = { add: 'As in the files', update: '', keep: 'As stored', missing: '' };

export function PlannedSecrets({
  planned,
  state: { draft, update },
}: {
  planned: Planned[];
  state: ImportState;
}) {
  const { shown, more } = useShowMore(planned, 8, 50);
  if (planned.length === 0) return null;
  const give = (name: string, value: string) =>
    update(({ secrets }) => ({
      secrets: [...secrets.filter((secret) => secret.name !== name), { name, value }],
    }));
  return (
    <Card title="Secrets" padded>
      {shown.map(({ name, action }) => (
        <Field key={name} label={name} hint={HINTS[action]}>
          <Input
            type="password"
            autoComplete="new-password"
            placeholder={PLACEHOLDERS[action]}
            value={draft.secrets.find((secret) => secret.name === name)?.value ?? ''}
            onChange={(event) => give(name, event.target.value)}
          />
        </Field>
      ))}
      {more}
    </Card>
  );
}
