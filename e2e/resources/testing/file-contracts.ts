import type { Contract } from './contract';

const KEY = 'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAABAgMEBQYHCAkKCwwNDg8QERITFBUWFxgZGhscHR4f';
const ACCESS = { mode: '0750', owner: 'guest', group: 'adm' };

const accessDrifts = (path: string) => ({
  mode: `chmod 777 ${path}`,
  owner: `chown alice ${path}`,
  group: `chgrp sudo ${path}`,
});

const accessOf = (path: string) => `stat -c '%a %U %G' ${path}`;

export const FILE_CONTRACTS: Contract[] = [
  {
    type: 'File',
    properties: { path: '/srv/file', content: 'text\n', ...ACCESS },
    probe: `cat /srv/file; ${accessOf('/srv/file')}`,
    applied: 'text\n750 guest adm\n',
    drifts: { content: 'echo more >>/srv/file', ...accessDrifts('/srv/file') },
  },
  {
    type: 'Directory',
    properties: { path: '/srv/folder', ...ACCESS },
    probe: accessOf('/srv/folder'),
    applied: '750 guest adm\n',
    drifts: accessDrifts('/srv/folder'),
  },
  {
    type: 'Link',
    properties: { path: '/srv/link', target: '/etc' },
    probe: 'readlink /srv/link',
    applied: '/etc\n',
    drifts: { target: 'ln -sfn /var /srv/link' },
  },
  {
    type: 'FileLine',
    properties: { path: '/srv/lines', line: 'b=2', match: '^b=' },
    setUp: 'echo a=1 >/srv/lines',
    probe: 'cat /srv/lines',
    applied: 'a=1\nb=2\n',
    drifts: { line: 'sed -i s/b=2/b=3/ /srv/lines' },
  },
  {
    type: 'Settings',
    properties: { path: '/srv/app.env', values: { A: 'one', B: 'two' }, ...ACCESS },
    setUp: "echo '# mine' | install -m 750 -o guest -g adm /dev/stdin /srv/app.env",
    probe: `cat /srv/app.env; ${accessOf('/srv/app.env')}`,
    applied: '# mine\nA=one\nB=two\n750 guest adm\n',
    initially: ['values.A', 'values.B'],
    drifts: {
      'values.A': 'sed -i s/one/1/ /srv/app.env',
      'values.B': 'sed -i s/two/2/ /srv/app.env',
      ...accessDrifts('/srv/app.env'),
    },
  },
  {
    type: 'Archive',
    properties: { source: '/srv/app.tgz', destination: '/srv/app', owner: 'guest', group: 'adm' },
    setUp: 'cd /tmp; echo a >a; echo b >b; chmod 644 a b; tar czf /srv/app.tgz a b',
    probe: `cat /srv/app/*; ${accessOf('/srv/app/*')}`,
    applied: 'a\nb\n644 guest adm\n644 guest adm\n',
    drifts: {
      'files.a': 'echo changed >/srv/app/a',
      'mode.b': 'chmod 777 /srv/app/b',
      'owner.b': 'chown alice /srv/app/b',
      'group.b': 'chgrp sudo /srv/app/b',
    },
  },
  {
    type: 'Environment',
    properties: { name: 'REGION', value: 'north' },
    probe: 'cat /etc/environment',
    applied: /^REGION="?north"?$/m,
    drifts: { value: 'sed -i s/north/south/ /etc/environment' },
  },
  {
    type: 'AuthorizedKey',
    properties: { user: 'guest', key: KEY, options: ['no-pty'], comment: 'robot' },
    probe: 'cat ~guest/.ssh/authorized_keys',
    applied: new RegExp(`^no-pty ${KEY} robot$`, 'm'),
    drifts: {
      options: "sed -i 's/no-pty //' ~guest/.ssh/authorized_keys",
      comment: 'sed -i s/robot/other/ ~guest/.ssh/authorized_keys',
    },
  },
  {
    type: 'Cron',
    properties: { name: 'tidy', user: 'guest', schedule: '0 3 1 1 *', command: 'echo tidy' },
    probe: 'crontab -u guest -l',
    applied: /^0 3 1 1 \* echo tidy$/m,
    drifts: {
      schedule: "crontab -u guest -l | sed 's/^0 3/0 4/' | crontab -u guest -",
      command: "crontab -u guest -l | sed 's/echo tidy/true/' | crontab -u guest -",
    },
  },
];
