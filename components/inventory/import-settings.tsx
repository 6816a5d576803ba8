import {
  credentialChoice,
  CredentialPicker,
  type CredentialPick,
} from '@/components/credentials/credential-picker';
import { NO_HOST_SECRETS } from '@/components/hosts/host-form';
import { Choice, Field, Input, Select } from '@/components/ui/field';
import { useForm } from '@/components/ui/use-form';

const BLANK = {
  user: '',
  environment: '',
  tags: '',
  sudo: null as 'yes' | 'no' | null,
  hasCredential: false,
  method: 'key' as CredentialPick['method'],
  stored: '',
  generated: '',
};

const SUDO_CHOICES = [
  { value: null, label: 'Leave as it is' },
  { value: 'yes', label: 'Use sudo' },
  { value: 'no', label: 'No sudo' },
] as const;

export function useImportSettings() {
  const form = useForm(BLANK);
  const secrets = useForm(NO_HOST_SECRETS);
  const { user, environment, tags, sudo, hasCredential, method, stored, generated } = form.values;
  const { privateKey, password, sudoPassword } = secrets.values;
  const given = { key: privateKey, password, stored, generate: generated, agent: true }[method];
  const settings = {
    user: user.trim() || undefined,
    environment: environment.trim() || undefined,
    tags: tags.split(/[\s,]+/).filter(Boolean),
    sudo: sudo === null ? undefined : sudo === 'yes',
    sudoPassword: (sudo !== 'no' && sudoPassword) || undefined,
    credential: hasCredential && given ? credentialChoice(form.values, secrets.values) : undefined,
  };
  return { form, secrets, settings, lacksCredential: hasCredential && !given };
}

export function ImportSettings({ form, secrets }: ReturnType<typeof useImportSettings>) {
  const { sudo, hasCredential } = form.values;
  return (
    <>
      <div className="grid grid-cols-2 gap-4">
        <Field label="User">
          <Input placeholder="root" {...form.bind('user')} />
        </Field>
        <Field label="Environment">
          <Input placeholder="None" {...form.bind('environment')} />
        </Field>
        <Field label="Sudo">
          <Select
            options={SUDO_CHOICES}
            value={sudo}
            onChange={(next) => form.set({ sudo: next })}
          />
        </Field>
        <Field label="Sudo password">
          <Input
            type="password"
            autoComplete="new-password"
            placeholder="If sudo asks for one"
            disabled={sudo === 'no'}
            {...secrets.bind('sudoPassword')}
          />
        </Field>
      </div>
      <Field label="Tags" hint="Added to every host, beside its own.">
        <Input placeholder="eu-west" {...form.bind('tags')} />
      </Field>
      <Choice
        label="Give them a credential"
        hint="Otherwise known hosts keep theirs, and new ones share a generated key."
        checked={hasCredential}
        onChange={(checked) => form.set({ hasCredential: checked })}
      />
      {hasCredential && (
        <CredentialPicker pick={form.values} onChange={form.set} secrets={secrets} />
      )}
    </>
  );
}
