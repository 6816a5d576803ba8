import { MODES } from '@/components/configurations/modes';
import { TargetField } from '@/components/configurations/target-field';
import { Card } from '@/components/ui/card';
import { Field, Input } from '@/components/ui/field';
import { countOf, formatInterval } from '@/components/ui/format';
import { useShowMore } from '@/components/ui/show-more';
import type { ClassicImportResult } from '@/lib/api/types';
import type { Draft, ImportState } from './use-import';

type Planned = ClassicImportResult['configurations'][number];

const ACTIONS = {
  add: 'New',
  update: 'Exists, and gets this as a new revision',
  unchanged: 'Exists, with this very document',
};

function describeAssignment({ target, mode, intervalSeconds, allowReboot }: Planned): string {
  if (!target) return 'Not assigned';
  return `${MODES[mode].label} every ${formatInterval(intervalSeconds)}${allowReboot ? ', may reboot' : ''}`;
}

function Row({ planned, state: { draft, update } }: { planned: Planned; state: ImportState }) {
  const { key, name, target, action, instances, nodes } = planned;
  const chosen = draft.configurations.find((choice) => choice.key === key);
  const choose = (changes: Partial<Draft['configurations'][number]>) =>
    update(({ configurations }) => ({
      configurations: [
        ...configurations.filter((choice) => choice.key !== key),
        { ...chosen, key, ...changes },
      ],
    }));
  return (
    <li className="grid gap-x-4 gap-y-3 px-4 py-3 md:grid-cols-3">
      <Field label="Name" hint={ACTIONS[action]}>
        <Input
          placeholder={key}
          value={chosen?.name ?? name}
          onChange={(event) => choose({ name: event.target.value })}
        />
      </Field>
      <TargetField
        label="Assign to"
        value={chosen?.target ?? target}
        onChange={(next) => choose({ target: next })}
      />
      <div className="md:pt-6">
        <p>{describeAssignment(planned)}</p>
        <p className="text-xs text-muted">
          {countOf(instances.length, 'instance')} for{' '}
          {nodes.length > 3 ? countOf(nodes.length, 'node') : nodes.join(', ')}
        </p>
      </div>
    </li>
  );
}

export function PlannedConfigurations({
  planned,
  state,
}: {
  planned: Planned[];
  state: ImportState;
}) {
  const { shown, more } = useShowMore(planned, 10);
  if (planned.length === 0) return null;
  return (
    <Card title="Configurations">
      <ul className="divide-y">
        {shown.map((each) => (
          <Row key={each.key} planned={each} state={state} />
        ))}
      </ul>
      {more}
    </Card>
  );
}
