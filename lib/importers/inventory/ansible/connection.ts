import { DEFAULT_PORT, readFlag, readPort } from '@/lib/importers/inventory/fields';
import { hopsInArguments } from '@/lib/importers/inventory/openssh/proxy';
import { BadEntry, quoted, type Problems } from '@/lib/importers/inventory/problems';
import { warnOfCredential } from '@/lib/importers/inventory/secrets';
import type { DraftHost } from '@/lib/importers/inventory/types';
import type { Host, Variables } from './model';

type Connection = Pick<DraftHost, 'address' | 'port' | 'user' | 'keyFile' | 'sudo' | 'hops'>;

const OVER_SSH = /(^|\.)(ssh|smart|paramiko|paramiko_ssh|libssh)$/;
const CREDENTIAL = /^ansible_.*(pass|password|private_key)$/;
const MAX_TEMPLATE_DEPTH = 5;
const MAX_SETTING_LENGTH = 4096;

/** Fills in templates that only name a variable, such as `{{ inventory_hostname }}.example.com`. */
function render(name: string, variables: Variables, depth = 0): string | undefined {
  const value = variables.get(name);
  if (value === undefined || value === null || value === '') return undefined;
  const unusable = () =>
    new BadEntry(`${name} must be plain text, or a template that only names plain variables.`);
  if (typeof value === 'object' || depth > MAX_TEMPLATE_DEPTH) throw unusable();
  if (String(value).length > MAX_SETTING_LENGTH) throw unusable();

  let length = 0;
  const text = String(value).replace(/\{\{\s*(\w+)\s*\}\}/g, (template, inner: string) => {
    const filled = render(inner, variables, depth + 1) || template;
    if ((length += filled.length) > MAX_SETTING_LENGTH) throw unusable();
    return filled;
  });
  if (/\{[{%]/.test(text)) throw unusable();
  return text;
}

/** Undefined for a host that Ansible does not reach over SSH. */
export function readConnection(
  host: Host,
  effective: Variables,
  problems: Problems,
): Connection | undefined {
  const variables = new Map(effective)
    .set('inventory_hostname', host.name)
    .set('inventory_hostname_short', host.name.replace(/\..*/, ''));
  const setting = (name: string) => render(`ansible_${name}`, variables);
  // Where both are set, Ansible's ssh plugin takes the longer name.
  const sshSetting = (name: string) => setting(`ssh_${name}`) ?? setting(name);

  const transport = setting('connection') ?? 'ssh';
  if (!OVER_SSH.test(transport)) {
    problems.warn(
      host,
      `${quoted(host.name)} was left out: it is reached by ${transport}, not SSH.`,
    );
    return undefined;
  }
  for (const name of variables.keys()) {
    if (CREDENTIAL.test(name)) warnOfCredential(name, host, problems);
  }
  const [method = 'sudo', account = 'root'] = [setting('become_method'), setting('become_user')];
  if (!method.endsWith('sudo') || account !== 'root') {
    problems.warn(host, `Mooring becomes root with sudo, not ${account} with ${method}.`);
  }

  const keyFile =
    variables.get('ansible_ssh_private_key_file') ?? variables.get('ansible_private_key_file');
  const port = sshSetting('port');
  const become = setting('become') ?? setting('sudo');
  const sshArguments = ['ssh_args', 'ssh_common_args', 'ssh_extra_args'].map(setting).join(' ');
  return {
    address: sshSetting('host') ?? host.name,
    port: port ? readPort(port) : DEFAULT_PORT,
    user: sshSetting('user'),
    keyFile: typeof keyFile === 'string' ? keyFile : undefined,
    sudo: become ? readFlag(become, 'ansible_become') : undefined,
    hops: hopsInArguments(sshArguments),
  };
}
