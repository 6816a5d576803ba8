import { useMutation, useQueryClient } from '@tanstack/react-query';
import { toast } from 'sonner';
import { api } from '@/components/api/client';
import { hasStatus } from '@/components/api/errors';
import { INLINE_ERROR } from '@/components/api/query-client';
import { TextDiff } from '@/components/diff/text-diff';
import { FormDialog } from '@/components/ui/dialog';
import { Field, Input } from '@/components/ui/field';
import { Notice } from '@/components/ui/notice';
import type { ConfigurationDetail } from '@/lib/api/types';

interface SaveDialogProps {
  configuration: ConfigurationDetail;
  title: string;
  document: string;
  /** The number of the revision that was edited. */
  base: number;
  message: string;
  onMessage: (message: string) => void;
  onSaved: () => void;
  onClose: () => void;
}

/** Shows what a new revision changes, and saves it. */
export function SaveDialog(props: SaveDialogProps) {
  const { configuration, title, document, base, message, onMessage, onSaved, onClose } = props;
  const { name, revision, assignments } = configuration;
  const queryClient = useQueryClient();
  const queryKey = api.configurations.get.queryKey({ input: { name } });
  const save = useMutation(
    api.configurations.save.mutationOptions({
      onSuccess(saved) {
        queryClient.setQueryData(queryKey, saved);
        toast.success(
          saved.changed ? `Saved revision ${saved.revision.number}` : 'Nothing had changed',
        );
        onSaved();
      },
      onError: (error) => hasStatus(error, 409) && queryClient.invalidateQueries({ queryKey }),
      ...INLINE_ERROR,
    }),
  );
  const enforced = assignments.filter(({ mode, hosts }) => mode !== 'monitor' && hosts > 0);
  return (
    <FormDialog
      wide
      title={title}
      description={
        enforced.length === 0 &&
        'Hosts are checked against it. None changes until somebody fixes it.'
      }
      submitLabel="Save revision"
      action={save}
      onSubmit={() => save.mutate({ name, document, message, baseRevision: base })}
      onClose={onClose}
    >
      {enforced.length > 0 && (
        <Notice tone="warning" title="Saving will change hosts">
          It is applied without asking to {enforced.map(({ target }) => target).join(' and ')}.
        </Notice>
      )}
      <Field label="Message">
        <Input
          placeholder="Why this changes"
          spellCheck
          value={message}
          onChange={(event) => onMessage(event.target.value)}
        />
      </Field>
      <TextDiff
        before={revision.document}
        after={document}
        labels={[`Revision ${revision.number}`, 'New']}
      />
    </FormDialog>
  );
}
