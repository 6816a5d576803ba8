import { Field, Input, Textarea } from '@/components/ui/field';
import { FileButton } from '@/components/ui/file-button';
import type { FormState } from '@/components/ui/use-form';

export const NO_SECRETS = { privateKey: '', passphrase: '', certificate: '', password: '' };
export type Secrets = typeof NO_SECRETS;

export function pastedCredential(kind: 'key' | 'password' | 'agent', secrets: Secrets) {
  if (kind === 'agent') return { kind };
  if (kind === 'password') return { kind, password: secrets.password };
  return {
    kind,
    privateKey: secrets.privateKey,
    passphrase: secrets.passphrase || undefined,
    certificate: secrets.certificate.trim() || undefined,
  };
}

/** The inputs for a credential of this kind. Kinds that need none show nothing. */
export function SecretFields({ kind, form }: { kind: string; form: FormState<Secrets> }) {
  if (kind === 'agent') {
    return (
      <p className="text-muted">Uses the keys of the ssh-agent that Mooring was started with.</p>
    );
  }
  if (kind === 'password') {
    return (
      <Field label="Password" hint="Stored encrypted, and never shown again.">
        <Input type="password" autoComplete="new-password" required {...form.bind('password')} />
      </Field>
    );
  }
  if (kind !== 'key') return null;
  const hint = (
    <span className="flex items-center justify-between gap-2">
      Stored encrypted, and never shown again.
      <FileButton size="small" variant="ghost" onText={(privateKey) => form.set({ privateKey })}>
        Read from a file
      </FileButton>
    </span>
  );
  return (
    <>
      <Field label="Private key" hint={hint}>
        <Textarea
          required
          placeholder="-----BEGIN OPENSSH PRIVATE KEY-----"
          className="font-mono text-xs"
          {...form.bind('privateKey')}
        />
      </Field>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Passphrase">
          <Input
            type="password"
            autoComplete="new-password"
            placeholder="If it has one"
            {...form.bind('passphrase')}
          />
        </Field>
        <Field label="Certificate">
          <Input placeholder="If it has one" {...form.bind('certificate')} />
        </Field>
      </div>
    </>
  );
}
