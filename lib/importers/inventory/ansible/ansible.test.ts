import { describe, expect, it } from 'vitest';
import { readInventory } from '@/lib/importers/inventory';
import { read } from '@/lib/importers/inventory/testing/read';

const INI = `# The fleet
mail.example.com:2222

[web]
web[01:03:2] ansible_host="{{ inventory_hostname }}.example.com" # two of them

[db]
db-[a:b] ansible_user=postgres ports="[5432, 5433]" note='a # b'

[prod:children]
web
db

[web:vars]
workers = 8

[prod:vars]
workers=2
region="eu west"
ansible_become=yes

[all:vars]
ansible_user=deploy  # everywhere
ntp=True
`;

const YAML = `all:
  vars: { ansible_user: deploy, ntp: yes }
  hosts:
    mail.example.com:2222:
  children:
    prod:
      vars: { workers: 2, region: eu west, ansible_become: true }
      children:
        web:
          vars: { workers: 8 }
          hosts:
            web[01:03:2]:
              ansible_host: "{{ inventory_hostname }}.example.com"
        db:
          hosts:
            db-a: &db
              ansible_user: postgres
              ports: [5432, 5433]
              note: "a # b"
            db-b:
              <<: *db
`;

const web = (name: string) => ({
  name,
  address: `${name}.example.com`,
  port: 22,
  user: 'deploy',
  sudo: true,
  tags: ['prod', 'web'],
  // Its two groups disagree about workers, so the host keeps the value that wins in Ansible.
  variables: { ntp: true, workers: 8 },
});

const db = (name: string) => ({
  name,
  address: name,
  port: 22,
  user: 'postgres',
  sudo: true,
  tags: ['db', 'prod'],
  variables: { ntp: true, ports: [5432, 5433], note: 'a # b' },
});

describe('an Ansible inventory', () => {
  it.each([
    ['INI', INI, [2, 5, 5, 8, 8]],
    ['YAML', YAML, [4, 12, 12, 16, 20]],
  ])('is read from %s', (_name, text, lines) => {
    const inventory = read(text);
    const name = 'mail.example.com';
    expect(inventory.hosts).toEqual([
      { name, address: name, port: 2222, user: 'deploy', tags: [], variables: { ntp: true } },
      ...[web('web01'), web('web03'), db('db-a'), db('db-b')],
    ]);
    expect(inventory.tagVariables).toEqual({
      web: { workers: 8 },
      prod: { workers: 2, region: 'eu west' },
    });
    expect(inventory).toMatchObject({ lines, errors: [], warnings: [] });
  });

  it('is read from the output of ansible-inventory, and from a bare list', () => {
    const listed = {
      _meta: { hostvars: { web1: { ansible_port: 2200 } } },
      all: { children: ['ungrouped', 'web'] },
      web: { hosts: ['web1'] },
    };
    expect(read(JSON.stringify(listed, null, '\t')).hosts).toMatchObject([
      { name: 'web1', port: 2200, tags: ['web'] },
    ]);
    expect(read('192.0.2.[1:2]\n[2001:db8::1]:2200\n2001:db8::2').hosts).toMatchObject([
      { address: '192.0.2.1' },
      { address: '192.0.2.2' },
      { address: '2001:db8::1', port: 2200 },
      { address: '2001:db8::2', port: 22 },
    ]);
  });

  it('orders sibling groups by priority, then name', () => {
    const text = '[a]\nh\n[b]\nh\n[a:vars]\nx=a\n[b:vars]\nx=b\n';
    expect(read(text).named.h.variables).toEqual({ x: 'b' });
    expect(read(`${text}ansible_group_priority=0`).named.h.variables).toEqual({ x: 'a' });
  });

  it('keeps quoted words and modes as text', () => {
    const { hosts } = read('all:\n  hosts:\n    no: { a: "no", b: no, mode: 0644, v: 1.10, n: ~ }');
    expect(hosts).toMatchObject([
      { name: 'no', variables: { a: 'no', b: false, mode: '0644', v: '1.10', n: null } },
    ]);
  });

  it('takes group_vars and host_vars', () => {
    const { hosts, tagVariables, problems } = readInventory([
      { name: 'site/group_vars/web/main.yml', text: 'workers: 4' },
      { name: 'site/group_vars/all', text: 'ansible_user: ops' },
      { name: 'site/host_vars/web1.example.com.yml', text: 'rack: 7' },
      { name: 'site/hosts', text: '[web]\nweb1.example.com\n[web:vars]\nworkers=1' },
    ]);
    expect(problems).toEqual([]);
    expect(hosts).toMatchObject([{ user: 'ops', variables: { rack: 7 } }]);
    expect(tagVariables).toEqual({ web: { workers: 4 } });
  });

  it.each([
    '-J ops@192.0.2.9:2200',
    '-o StrictHostKeyChecking=no -o ProxyJump=ops@192.0.2.9:2200',
    '-o ProxyCommand="ssh -W %h:%p -q -p 2200 ops@192.0.2.9"',
  ])('finds the bastion in %s', (options) => {
    const { hosts } = read(`web1\ngate ansible_host=192.0.2.9 ansible_port=2200
[all:vars]\nansible_ssh_common_args='${options}'`);
    expect(hosts.map(({ name, user, jump }) => [name, user, jump])).toEqual([
      ['gate', 'ops', undefined],
      ['web1', undefined, 'gate'],
    ]);
  });

  it('leaves out passwords, encrypted values and hosts without SSH, and says so', () => {
    const inventory = read(`all:
  hosts:
    localhost: { ansible_connection: local }
    web1:
      ansible_password: hunter2
      key: !vault |
        $ANSIBLE_VAULT;1.1;AES256
        3132`);
    expect(inventory.hosts.map(({ name, variables }) => [name, variables])).toEqual([['web1', {}]]);
    expect(inventory.warnings).toHaveLength(3);
    expect(JSON.stringify(inventory)).not.toContain('hunter2');
  });

  const bomb = Array.from(
    { length: 12 },
    (_, n) => `  k${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`,
  );

  it.each([
    ['[web]\nweb1 port', /^2: Expected name=value/],
    ['[web]\nweb1 a="b', /^2: A quote/],
    ['[web]\nweb[9:1]', /^2: .*upwards/],
    ['[web]\nweb[01:100]', /^2: .*same number of digits/],
    ['[web]\nweb[0:999]-[0:999]', /^2: .*at most 100,000/],
    ['[web]\nweb1 ansible_port=70000', /^2: The port/],
    ['[web]\nweb1 ansible_host="{{ lookup(1) }}"', /^2: ansible_host must be plain/],
    ['[web]\nweb1\n[wbe:vars]\na=1', /^3: No section declares the group "wbe"/],
    ['[web]\nweb1\n[web:var]', /^3: .*:vars or :children/],
    ['[web servers]\nweb1', /^1: .*not a section/],
    ['[a:children]\nb\n[b:children]\na', /^4: .*contain itself/],
    ['web:\n  hosts:\n    web1:\n   web2:', /^[34]: This is not valid YAML/],
    ['web:\n  host:\n    web1:', /^2: A group holds/],
    ['plugin: aws_ec2', /dynamic inventory/],
    ['all: &a\n  children: *a', /nested past the limit/],
    [`all:\n  k0: &a0 [x]\n${bomb.join('\n')}`, /alias/],
  ])('names the fault in %j', (text, message) => {
    expect(read(text).errors[0]).toMatch(message);
  });
});
