import { createHmac } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { read } from '@/lib/importers/inventory/testing/read';
import { generateKeyPair } from '@/lib/ssh';

const CONFIG = `Host web1 web2
  HostName %h.example.com
  ProxyJump gate

host=gate
\thostname = "192.0.2.9"   # the bastion
\tPORT 2200
\tUser jump

Host web2
  HostName ignored.example.com
  User second

Match host *.example.com
  Port 2022

Host * !web1
  User ops
`;

const routes = ({ hosts }) => hosts.map(({ name, address, jump }) => [name, address, jump]);

describe('an ssh_config', () => {
  it('gives each host the first value of every setting', () => {
    const inventory = read(CONFIG);
    const bare = { tags: [], variables: {} };
    expect(inventory.hosts).toEqual([
      { ...bare, name: 'gate', address: '192.0.2.9', port: 2200, user: 'jump' },
      { ...bare, name: 'web1', address: 'web1.example.com', port: 2022, jump: 'gate' },
      {
        ...bare,
        name: 'web2',
        address: 'web2.example.com',
        port: 2022,
        user: 'second',
        jump: 'gate',
      },
    ]);
    expect(inventory).toMatchObject({ lines: [5, 1, 1], errors: [], warnings: [] });
  });

  it('adds the jump hosts of a chain, once', () => {
    const inventory = read(
      'Host db1 db2\n  ProxyJump ops@outer:2200,inner\nHost in*\n  HostName 192.0.2.2',
    );
    expect(routes(inventory)).toEqual([
      ['outer', 'outer', undefined],
      ['inner', '192.0.2.2', 'outer'],
      ['db1', 'db1', 'inner'],
      ['db2', 'db2', 'inner'],
    ]);
    expect(inventory.named.outer).toMatchObject({ user: 'ops', port: 2200 });
  });

  it('reads a ProxyCommand that is a jump, and refuses any other', () => {
    const { named } = read('Host db\n  ProxyCommand ssh -q -l ops gate nc %h %p');
    expect([named.db.jump, named.gate.user]).toEqual(['gate', 'ops']);
    expect(read('Host db\n  ProxyCommand corkscrew proxy 80 %h %p').errors[0]).toMatch(/^2: /);
  });

  it('says what it leaves out', () => {
    const { hosts, warnings } = read(
      'Include conf.d/*\nHost forge\n  User git\nMatch exec "true"\n  Port 1\nHost web',
    );
    expect(hosts).toMatchObject([{ name: 'web', port: 22 }]);
    expect(warnings.map((warning) => parseInt(warning))).toEqual([1, 2, 4]);
  });
});

describe('known_hosts', () => {
  const [one, two] = [generateKeyPair(''), generateKeyPair('')];
  const pinned = (lines: string[], config = CONFIG) =>
    read(lines.join('\n'), config).hosts.map(({ hostKey }) => hostKey?.fingerprint);

  function hashed(name: string) {
    const salt = Buffer.alloc(20, name);
    return `|1|${salt.toString('base64')}|${createHmac('sha1', salt).update(name).digest('base64')}`;
  }

  it('pins by address and port, hashed or not', () => {
    const lines = [
      `${hashed('[192.0.2.9]:2200')} ${one.publicKey}`,
      `other,[WEB1.example.com]:2022 ${two.publicKey} a comment`,
      `web2.example.com ${one.publicKey}`,
    ];
    expect(pinned(lines)).toEqual([one.fingerprint, two.fingerprint, undefined]);
  });

  it('honours patterns and HostKeyAlias', () => {
    const config = 'Host a.lan b.lan\nHost c\n  Port 2\n  HostKeyAlias c.lan';
    expect(pinned([`*.lan,!b.* ${one.publicKey}`], config)).toEqual([
      one.fingerprint,
      undefined,
      one.fingerprint,
    ]);
  });

  it('takes the newest key that is neither revoked, an authority nor cut off', () => {
    const lines = [`a ${one.publicKey}`, `a ${two.publicKey}`];
    expect(pinned(lines, 'Host a')).toEqual([two.fingerprint]);
    expect(pinned([...lines, `@revoked * ${two.publicKey}`], 'Host a')).toEqual([one.fingerprint]);
    expect(pinned([`@cert-authority a ${one.publicKey}`], 'Host a')).toEqual([undefined]);
    expect(pinned([lines[0].slice(0, -8)], 'Host a')).toEqual([undefined]);
  });

  it('is no inventory on its own', () => {
    expect(read(`a ${one.publicKey}`).errors[0]).toContain('only keys');
  });
});
