import { CircleCheck } from 'lucide-react';
import { paths } from '@/components/shell/paths';
import { Button, ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Empty } from '@/components/ui/empty';
import { Choice } from '@/components/ui/field';
import { countOf } from '@/components/ui/format';
import { ErrorNotice, Notice } from '@/components/ui/notice';
import type { ClassicImportResult } from '@/lib/api/types';
import { errorsOf } from './problems';
import { isParameterList, type ImportState } from './use-import';

/** "2 configurations, 2 assignments and 1 secret". Empty when there is nothing. */
function describeImport({ configurations, hosts, secrets }: ClassicImportResult): string {
  const counts: [number, string][] = [
    [configurations.length, 'configuration'],
    [configurations.filter(({ target }) => target).length, 'assignment'],
    [hosts.length, 'host'],
    [secrets.filter(({ action }) => action === 'add' || action === 'update').length, 'secret'],
  ];
  const parts = counts.filter(([count]) => count > 0).map((count) => countOf(...count));
  return new Intl.ListFormat('en-GB').format(parts);
}

export function Submit({ result, state }: { result: ClassicImportResult; state: ImportState }) {
  const { draft, set, create, preview, isStale, submit } = state;
  const errors = errorsOf(result.problems).length;
  const enforced = result.configurations.filter(({ target, mode }) => target && mode !== 'monitor');
  const summary = describeImport(result);
  const isBlocked = errors > 0 || !summary || preview.isError || !isParameterList(draft.parameters);
  return (
    <Card padded>
      {enforced.length > 0 && (
        <Notice tone="warning" title="This can change hosts without asking again">
          {countOf(enforced.length, 'configuration')} will be applied as soon as Mooring can reach
          the hosts, as the LCM settings ask.
        </Notice>
      )}
      {(enforced.length > 0 || draft.monitorOnly) && (
        <Choice
          label="Only monitor at first"
          hint="See the drift, and choose each assignment’s mode later."
          checked={draft.monitorOnly}
          onChange={(monitorOnly) => set({ monitorOnly })}
        />
      )}
      <ErrorNotice error={create.error} />
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
        <Button
          variant="primary"
          disabled={isBlocked}
          busy={isStale || create.isPending}
          onClick={submit}
        >
          Import
        </Button>
        <p role="status" className="text-muted">
          {errors > 0
            ? `Mend ${countOf(errors, 'error')} first.`
            : summary
              ? `${summary}, all or nothing.`
              : 'There is nothing to import.'}
        </p>
      </div>
    </Card>
  );
}

export function Imported({
  result,
  onRestart,
}: {
  result: ClassicImportResult;
  onRestart: () => void;
}) {
  const [first, second] = result.configurations;
  const hasNewHosts = result.hosts.some(({ action }) => action === 'add');
  return (
    <Card>
      <div role="status">
        <Empty
          icon={CircleCheck}
          tone="good"
          title={`Imported ${describeImport(result)}`}
          action={
            <>
              {hasNewHosts && (
                <ButtonLink variant="primary" href={paths.hostKeys()}>
                  Confirm host keys
                </ButtonLink>
              )}
              {first && (
                <ButtonLink
                  variant={hasNewHosts ? 'secondary' : 'primary'}
                  href={second ? paths.configurations() : paths.configuration(first.name)}
                >
                  {second ? 'Open configurations' : 'Open the configuration'}
                </ButtonLink>
              )}
              <Button onClick={onRestart}>Import more</Button>
            </>
          }
        >
          {hasNewHosts &&
            'Next, confirm the keys of the new hosts. Mooring connects to none before that.'}
        </Empty>
      </div>
    </Card>
  );
}
