import { useMutation } from '@tanstack/react-query';
import { Undo2, Wrench } from 'lucide-react';
import { useState } from 'react';
import { api } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import { CancelButton, RetryButton } from '@/components/runs/run-actions';
import { progressOf } from '@/components/runs/run-words';
import { isActive } from '@/components/runs/use-run';
import { paths } from '@/components/shell/paths';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { Link } from '@/components/ui/link';
import { Skeleton } from '@/components/ui/loaded';
import { ErrorNotice } from '@/components/ui/notice';
import type { RunDetail, RunSummary } from '@/lib/api/types';
import { extentOf, Outcome, Plan } from './fix-results';
import { canUndo, undoRequest, type FixRequest } from './request';
import { RunProgress } from './run-progress';
import { useWatchedRun } from './use-watched-run';

function describe(isApply: boolean, run?: RunDetail, ended?: RunDetail): string {
  const progress = run ? ` ${progressOf(run)} done.` : '';
  if (isApply) return ended ? 'Finished.' : `Applying…${progress} It goes on if you close this.`;
  if (ended) return 'Nothing has changed yet. Drift that is not shown here will be left alone.';
  return `Finding out what would change…${progress}`;
}

interface FixDialogProps {
  title: string;
  /** The preview, once the server has accepted it. */
  started?: RunSummary;
  error: unknown;
  /** Starts over with another preview. */
  onRequest: (request: FixRequest) => void;
  onClose: () => void;
}

export function FixDialog({ title, started, error, onRequest, onClose }: FixDialogProps) {
  const [apply, setApply] = useState<RunSummary>();
  const watched = useWatchedRun((apply ?? started)?.id);
  const { run, ended } = watched;
  const confirm = useMutation(
    api.runs.confirm.mutationOptions({ onSuccess: setApply, ...INLINE_ERROR }),
  );
  const cancel = useMutation(api.runs.cancel.mutationOptions(INLINE_ERROR));
  const failure = error ?? watched.error ?? confirm.error;
  const canApply = !apply && ended && ended.changes > 0 && ended.status !== 'cancelled';

  let closeLabel = ended && !canApply ? 'Close' : 'Cancel';
  if (apply) closeLabel = ended ? 'Done' : 'Close';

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
      {apply && ended && canUndo(ended) && (
        <Button icon={Undo2} onClick={() => onRequest(undoRequest(ended.id))}>
          Undo
        </Button>
      )}
      <Button variant={apply && ended ? 'primary' : 'secondary'} onClick={close}>
        {closeLabel}
      </Button>
      {canApply && (
        <Button
          variant="primary"
          icon={ended.undoOf ? Undo2 : Wrench}
          busy={confirm.isPending}
          onClick={() => confirm.mutate({ id: ended.id })}
        >
          {ended.undoOf ? 'Undo' : 'Apply'} {extentOf(ended)}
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
      {ended && (apply ? <Outcome run={ended} /> : <Plan preview={ended} onRequest={onRequest} />)}
      {!ended && run && <RunProgress run={run} />}
      {!run && !failure && <Skeleton />}
    </Dialog>
  );
}
