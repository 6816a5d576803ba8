import { GitMerge } from 'lucide-react';
import { useMemo } from 'react';
import { TextDiff } from '@/components/diff/text-diff';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import type { RevisionView } from '@/lib/api/types';
import { mergeEdits } from './merge';
import { useRevision } from './use-revision';

interface ConflictDialogProps {
  name: string;
  mine: string;
  /** The number of the revision that `mine` was edited from. */
  base: number;
  theirs: RevisionView;
  /** Receives the text to go on with, now as an edit of `theirs`. */
  onResolve: (text: string) => void;
  onClose: () => void;
}

export function ConflictDialog({
  name,
  mine,
  base,
  theirs,
  onResolve,
  onClose,
}: ConflictDialogProps) {
  const original = useRevision(name, base);
  const baseText = original.data?.document;
  const merged = useMemo(
    () => (baseText === undefined ? null : mergeEdits(baseText, mine, theirs.document)),
    [baseText, mine, theirs.document],
  );
  const footer = (
    <>
      <Button onClick={onClose}>Back to editing</Button>
      <Button onClick={() => onResolve(mine)}>Keep only my version</Button>
      {merged !== null && (
        <Button variant="primary" icon={GitMerge} onClick={() => onResolve(merged)}>
          Merge both
        </Button>
      )}
    </>
  );
  return (
    <Dialog
      wide
      title={`${theirs.author} saved revision ${theirs.number} while you were editing`}
      description="Nothing is lost: your text is still in the editor, and theirs stays among the revisions."
      footer={footer}
      onClose={onClose}
    >
      <Loaded query={original}>
        {({ document }) => (
          <>
            {merged === null && (
              <Notice tone="warning">
                You both changed the same lines, so the edits cannot be merged for you. Copy what
                you need from theirs, then keep your version.
              </Notice>
            )}
            <TextDiff
              before={document}
              after={theirs.document}
              labels={[`Revision ${base}`, 'Theirs']}
            />
            <TextDiff before={document} after={mine} labels={[`Revision ${base}`, 'Yours']} />
          </>
        )}
      </Loaded>
    </Dialog>
  );
}
