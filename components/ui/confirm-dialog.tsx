import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { INLINE_ERROR } from '@/components/api/query-client';
import { FormDialog } from './dialog';

interface ConfirmDialogProps {
  title: string;
  /** What will and will not happen. */
  description: ReactNode;
  submitLabel: string;
  perform: () => Promise<unknown>;
  onClose: () => void;
}

/** Asks before something that cannot be taken back, and closes once it is done. */
export function ConfirmDialog({ perform, ...dialog }: ConfirmDialogProps) {
  const action = useMutation({ mutationFn: perform, onSuccess: dialog.onClose, ...INLINE_ERROR });
  return <FormDialog {...dialog} danger action={action} onSubmit={action.mutate} />;
}
