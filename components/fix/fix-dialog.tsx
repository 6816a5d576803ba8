import { useMutation } from '@tanstack/react-query';
import { Wrench } from 'lucide-react';
import { useMemo, useState } from 'react';
import { api } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import { CancelButton, RetryButton } from '@/components/runs/run-actions';
import { hostTotal, progressOf } from '@/components/runs/run-words';
import { isActive } from '@/components/runs/use-run';
import { paths } from '@/components/shell/paths';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { countOf } from '@/components/ui/format';
import { Link } from '@/components/ui/link';
import { Skeleton } from '@/components/ui/loaded';
import { ErrorNotice, Notice } from '@/components/ui/notice';
import type { RunDetail, RunSummary } from '@/lib/api/types';
import { changesOf, obstaclesOf } from './plan';
import { Obstacles, PlannedChanges } from './planned-changes';
import { RunProgress } from './run-progress';
import { useWatchedRun } from './use-watched-run';

function extentOf(run: RunDetail): string {
  const hosts = run.hosts.filter((host) =>
    host.resources.some(({ changes }) => changes.length > 0),
  );
  return `${countOf(run.changes, 'change')} on ${countOf(hosts.length, 'host')}`;
}

function Plan({ preview }: { preview: RunDetail }) {
  const changes = useMemo(() => changesOf(preview.hosts), [preview]);
  const obstacles = useMemo(() => obstaclesOf(preview.hosts), [preview]);
  return (
    <>
      {preview.status === 'cancelled' && <Notice tone="neutral">The preview was cancelled.</Notice>}
      <Obstacles
        title="These could not be previewed, and will be left alone"
        obstacles={obstacles}
      />
      {changes.length > 0 && <PlannedChanges changes={changes} />}
      {changes.length === 0 && preview.status === 'succeeded' && (
        <Notice tone="good" title="Nothing to change">
          Mooring looked just now, and found nothing to fix on {countOf(hostTotal(preview), 'host')}
          .
        </Notice>
      )}
    </>
  );
}

function Outcome({ apply }: { apply: RunDetail }) {
  return (
    <>
      {apply.status === 'succeeded' && (
        <Notice tone="good" title={`Made ${extentOf(apply)}`}>
          Each resource was read again afterwards, to confirm it.
        </Notice>
      )}
      {apply.status === 'cancelled' && (
        <Notice tone="neutral">Cancelled after {extentOf(apply)}.</Notice>
      )}
      <Obstacles title="Not everything could be fixed" obstacles={obstaclesOf(apply.hosts)} />
      <RunProgress run={apply} />
    </>
  );
}

function describe(isApply: boolean, run?: RunDetail, ended?: RunDetail): string {
  const progress = run ? ` ${progressOf(run)} done.` : '';
  if (isApply) return ended ? 'Finished.' : `Applying…${progress} It goes on if you close this.`;
  if (ended) return 'Nothing has changed yet. Only what is shown here will be applied.';
  return `Finding out what would change…${progress}`;
}

interface FixDialogProps {
  title: string;
  /** The preview, once the server has accepted it. */
  started?: RunSummary;
  error: unknown;
  onClose: () => void;
}

export function FixDialog({ title, started, error, onClose }: FixDialogProps) {
  const [apply, setApply] = useState<RunSummary>();
  const watched = useWatchedRun((apply ?? started)?.id);
  const { run, ended } = watched;
  const confirm = useMutation(
    api.runs.confirm.mutationOptions({ onSuccess: setApply, ...INLINE_ERROR }),
  );
  const cancel = useMutation(api.runs.cancel.mutationOptions(INLINE_ERROR));
  const failure = error ?? watched.error ?? confirm.error;
  const canApply = !apply && ended && ended.changes > 0 && ended.status !== 'cancelled';

  function close() {
    const preview = run ?? started;
    if (!apply && preview && isActive(preview)) cancel.mutate({ id: preview.id });
    onClose();
  }

  const footer = (
    <>
      {Boolean(failure) && (
        <div className="mb-1 w-full">
          <ErrorNotice error={failure} />
        </div>
      )}
      {run && (
        <Link href={paths.run(run.id)} onClick={onClose} className="link mr-auto">
          View run
        </Link>
      )}
      {apply && run && isActive(run) && <CancelButton run={run} />}
      {apply && ended && <RetryButton run={ended} onStarted={setApply} />}
      <Button key="close" variant={apply && ended ? 'primary' : 'secondary'} onClick={close}>
        {apply ? (ended ? 'Done' : 'Close') : ended && !canApply ? 'Close' : 'Cancel'}
      </Button>
      {canApply && (
        <Button
          variant="primary"
          icon={Wrench}
          busy={confirm.isPending}
          onClick={() => confirm.mutate({ id: ended.id })}
        >
          Apply {extentOf(ended)}
        </Button>
      )}
    </>
  );

  return (
    <Dialog
      wide
      title={title}
      description={error ? 'Nothing was changed.' : describe(Boolean(apply), run, ended)}
      footer={footer}
      onClose={close}
    >
      {ended && (apply ? <Outcome apply={ended} /> : <Plan preview={ended} />)}
      {!ended && run && <RunProgress run={run} />}
      {!run && !failure && <Skeleton />}
    </Dialog>
  );
}
