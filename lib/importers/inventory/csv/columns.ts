export type Field =
  | 'name'
  | 'address'
  | 'port'
  | 'user'
  | 'keyFile'
  | 'tags'
  | 'environment'
  | 'jump'
  | 'hostKey'
  | 'sudo'
  | 'variables';

export type Column = { heading: string } & (
  | { kind: 'field'; field: Field }
  | { kind: 'variable'; name: string }
  | { kind: 'credential' | 'unnamed' }
);

/** Headings without case, spaces or punctuation. Where a file has several, the first listed wins. */
const HEADINGS: Record<Field, string> = {
  name: 'name servername inventoryhostname computername alias',
  address:
    'address ipaddress ip ansiblehost hostaddress ipaddr ipv4 ipv4address privateip publicip ipv6 ipv6address fqdn dnsname',
  port: 'sshport port ansibleport',
  user: 'sshuser user username login ansibleuser',
  keyFile: 'keyfile identityfile privatekeyfile ansiblesshprivatekeyfile',
  tags: 'tags tag groups group',
  environment: 'environment env',
  jump: 'jump jumphost bastion proxyjump',
  hostKey: 'fingerprint hostkey hostkeyfingerprint sshfingerprint',
  sudo: 'sudo become ansiblebecome',
  variables: 'variables vars',
};

/** A host's name, unless another column gives that and none gives the address. */
const NAME_OR_ADDRESS = ['hostname', 'host', 'server'];

const CREDENTIAL = /^(ansible|ssh|sudo|become|root)*(pass(word|phrase|wd)?|(private)?key)$/;

const simplify = (heading: string) => heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** `Rack Number` gives `rack_number`. `maxClients`, and anything after `var.`, is kept as it is. */
function variableName(heading: string): string {
  const explicit = /^vars?[.:]\s*(.+)$/i.exec(heading)?.[1];
  if (explicit) return explicit;
  return /^\p{Ll}\S*$/u.test(heading) ? heading : heading.toLowerCase().replace(/\s+/g, '_');
}

/** Undefined unless the row is a header: one that names a column for a host's name or address. */
export function readHeader(row: string[]): Column[] | undefined {
  const simple = row.map((heading) => (/^vars?[.:]/i.test(heading) ? '' : simplify(heading)));
  const fields = new Map<number, Field>();
  const has = (field: Field) => [...fields.values()].includes(field);

  for (const field of Object.keys(HEADINGS) as Field[]) {
    const found = HEADINGS[field].split(' ').filter((heading) => simple.includes(heading));
    for (const heading of field === 'tags' ? found : found.slice(0, 1)) {
      fields.set(simple.indexOf(heading), field);
    }
  }
  for (const heading of NAME_OR_ADDRESS.filter((each) => simple.includes(each))) {
    const free = (['name', 'address'] as const).find((field) => !has(field));
    if (free) fields.set(simple.indexOf(heading), free);
  }
  if (!has('name') && !has('address')) return undefined;

  return row.map((heading, index) => {
    const field = fields.get(index);
    if (field) return { heading, kind: 'field', field };
    if (!heading) return { heading, kind: 'unnamed' };
    if (CREDENTIAL.test(simple[index] ?? '')) return { heading, kind: 'credential' };
    return { heading, kind: 'variable', name: variableName(heading) };
  });
}
