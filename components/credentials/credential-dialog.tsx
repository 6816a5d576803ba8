import { useMutation } from '@tanstack/react-query';
import { client } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import { FormDialog } from '@/components/ui/dialog';
import { Field, Input } from '@/components/ui/field';
import { Segments } from '@/components/ui/filters';
import { countOf } from '@/components/ui/format';
import { useForm } from '@/components/ui/use-form';
import type { CredentialView, NewCredential } from '@/lib/api/types';
import { NO_SECRETS, pastedCredential, SecretFields } from './secret-fields';

const KINDS = [
  { value: 'generate', label: 'Generate a key' },
  { value: 'key', label: 'Paste a key' },
  { value: 'password', label: 'Password' },
  { value: 'agent', label: 'Agent' },
] as const;

interface CredentialDialogProps {
  /** The credential to replace. Left out for a new one. */
  replacing?: CredentialView;
  onSaved: (credential: CredentialView) => void;
  onClose: () => void;
}

export function CredentialDialog({ replacing, onSaved, onClose }: CredentialDialogProps) {
  const form = useForm<{ name: string; kind: NewCredential['credential']['kind'] }>({
    name: replacing?.name ?? '',
    kind: replacing?.kind ?? 'generate',
  });
  const secrets = useForm(NO_SECRETS);
  const { name, kind } = form.values;
  const save = useMutation({
    mutationFn() {
      const credential = kind === 'generate' ? { kind } : pastedCredential(kind, secrets.values);
      return client.credentials[replacing ? 'replace' : 'create']({ name, credential });
    },
    onSuccess: onSaved,
    ...INLINE_ERROR,
  });
  return (
    <FormDialog
      title={replacing ? `Replace ${replacing.name}` : 'Add a credential'}
      description={
        replacing &&
        `${countOf(replacing.hosts, 'host')} will sign in with the new one from now on.`
      }
      submitLabel={replacing ? 'Replace credential' : 'Save credential'}
      action={save}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      {!replacing && (
        <Field label="Name">
          <Input required {...form.bind('name')} />
        </Field>
      )}
      <Segments
        label="Kind"
        options={KINDS}
        value={kind}
        onChange={(next) => form.set({ kind: next })}
      />
      <SecretFields kind={kind} form={secrets} />
    </FormDialog>
  );
}
