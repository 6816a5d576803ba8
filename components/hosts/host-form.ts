import { credentialChoice, type CredentialPick } from '@/components/credentials/credential-picker';
import { NO_SECRETS } from '@/components/credentials/secret-fields';
import { valuesFromYaml, valuesToYaml } from '@/components/ui/yaml-values';
import type { HostDetail } from '@/lib/api/types';

/** What is typed about a host. Secrets are kept apart, so that this can be saved as a draft. */
export interface HostForm extends CredentialPick {
  name: string;
  address: string;
  port: string;
  user: string;
  sudo: boolean;
  jump: string;
  workDirectory: string;
  environment: string;
  tags: string;
  variables: string;
}

export const NO_HOST_SECRETS = { ...NO_SECRETS, sudoPassword: '' };
export type HostSecrets = typeof NO_HOST_SECRETS;

export const EMPTY_HOST: HostForm = {
  name: '',
  address: '',
  port: '22',
  user: '',
  sudo: false,
  method: 'key',
  stored: '',
  generated: '',
  jump: '',
  workDirectory: '',
  environment: '',
  tags: '',
  variables: '',
};

export const formOf = (host: HostDetail): HostForm => ({
  name: host.name,
  address: host.address,
  port: String(host.port),
  user: host.user,
  sudo: host.sudo,
  method: 'stored',
  stored: host.credential,
  generated: '',
  jump: host.jump ?? '',
  workDirectory: host.workDirectory ?? '',
  environment: host.environment ?? '',
  tags: host.tags.join(' '),
  variables: valuesToYaml(host.variables),
});

export const endpointOf = (form: HostForm) => ({
  address: form.address.trim(),
  port: Number(form.port),
  jump: form.jump.trim() || null,
});

export const connectionOf = (form: HostForm, secrets: HostSecrets) => ({
  ...endpointOf(form),
  user: form.user.trim(),
  credential: credentialChoice(form, secrets),
  sudo: form.sudo,
  sudoPassword: form.sudo ? secrets.sudoPassword || undefined : null,
  workDirectory: form.workDirectory.trim() || null,
});

/** Throws when the form cannot be sent as it is. */
export function settingsOf(form: HostForm, secrets: HostSecrets) {
  const variables = valuesFromYaml(form.variables);
  if (!variables.values) throw new Error(`The variables are not valid. ${variables.error}`);
  return {
    ...connectionOf(form, secrets),
    name: form.name.trim() || form.address.trim(),
    environment: form.environment.trim() || null,
    tags: [...new Set(form.tags.split(/[\s,]+/).filter(Boolean))],
    variables: variables.values,
  };
}

const PASTED_ADDRESS =
  /^(?:ssh:\/\/|ssh +)?(?:(\S+)@)?(\[[^\]]+\]|[^\s:@]+|[\da-f:]+)(?::(\d+))?$/i;

/** Spreads a pasted `user@host:port` over its fields. A bare IPv6 address is left whole. */
export function splitAddress(text: string): Partial<HostForm> {
  const [, user, address, port] = PASTED_ADDRESS.exec(text.trim()) ?? [];
  if (!address) return {};
  return { address, ...(user && { user }), ...(port && { port }) };
}

export function endpointText({
  user,
  address,
  port,
}: Pick<HostDetail, 'user' | 'address' | 'port'>) {
  if (port === 22) return `${user}@${address}`;
  return `${user}@${address.includes(':') ? `[${address}]` : address}:${port}`;
}
