import { useMutation } from '@tanstack/react-query';
import { toast } from 'sonner';
import { INLINE_ERROR } from '@/components/api/query-client';
import { FormDialog } from '@/components/ui/dialog';
import { Field, Input } from '@/components/ui/field';
import { useForm } from '@/components/ui/use-form';
import { authRequest, PASSWORD_RULES } from './auth-request';

export function PasswordDialog({ onClose }: { onClose: () => void }) {
  const form = useForm({ currentPassword: '', newPassword: '' });
  const change = useMutation({
    mutationFn: () => authRequest('password', form.values),
    onSuccess() {
      toast.success('Password changed');
      onClose();
    },
    ...INLINE_ERROR,
  });
  return (
    <FormDialog
      title="Change your password"
      submitLabel="Change password"
      action={change}
      onSubmit={change.mutate}
      onClose={onClose}
    >
      <Field label="Current password">
        <Input
          type="password"
          autoComplete="current-password"
          required
          {...form.bind('currentPassword')}
        />
      </Field>
      <Field label="New password" hint={`At least ${PASSWORD_RULES.minLength} characters.`}>
        <Input {...PASSWORD_RULES} autoComplete="new-password" {...form.bind('newPassword')} />
      </Field>
    </FormDialog>
  );
}
