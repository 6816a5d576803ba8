import { describe, expect, it } from 'vitest';
import { read } from '@/lib/importers/inventory/testing/read';

const CLEAN = `name,address,port,user,tags,sudo,rack
web1,192.0.2.1,2222,deploy,web prod,yes,Zürich 1
db1,2001:db8::1,,root,,no,
`;

const HOSTS = [
  {
    name: 'web1',
    address: '192.0.2.1',
    port: 2222,
    user: 'deploy',
    tags: ['web', 'prod'],
    sudo: true,
    variables: { rack: 'Zürich 1' },
  },
  {
    name: 'db1',
    address: '2001:db8::1',
    port: 22,
    user: 'root',
    tags: [],
    sudo: false,
    variables: {},
  },
];

describe('a CSV inventory', () => {
  it.each([
    ['as it is', CLEAN],
    ['with a byte-order mark and CRLF', `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`],
    ['with semicolons', CLEAN.replaceAll(',', ';')],
    ['with tabs', CLEAN.replaceAll(',', '\t')],
    [
      'with a declared separator',
      `sep=:\n${CLEAN.replace(/\S*db8[^,]*/, 'db1,"2001:db8::1"').replaceAll(',', ':')}`,
    ],
    ['with a title and empty rows', `Our hosts,,\n,,\n\n${CLEAN},,,,,,\n`],
    ['with empty columns', CLEAN.replace(/^(.+)$/gm, ',$1,,')],
    ['with padded, quoted cells', CLEAN.replace(/[^,\n]+/g, ' "$&" ')],
    [
      'with other headings',
      CLEAN.replace(/.*/, 'Host Name,IP Address,SSH Port,USER,Groups,Sudo?,Rack'),
    ],
    ['with formatted cells', CLEAN.replace('2222', '"2,222.00"').replace('yes', 'WAHR')],
    ['with protected text', CLEAN.replace('192.0.2.1', '="192.0.2.1"').replace('2222', "'2222")],
    ['with a list in a cell', CLEAN.replace('web prod', '"web, prod"')],
    ['with its header repeated', CLEAN.replace('db1', `${CLEAN.split('\n')[0]}\ndb1`)],
  ])('is read %s', (_name, text) => {
    expect(read(text)).toMatchObject({ errors: [], warnings: [] });
    expect(read(text).hosts).toEqual(HOSTS);
  });

  it('takes "host" for whichever of name and address is missing', () => {
    const [host] = read('host,ip\nweb1,192.0.2.1').hosts;
    expect(host).toMatchObject({ name: 'web1', address: '192.0.2.1' });
    expect(read('name,host\nweb1,192.0.2.1').hosts).toEqual([host]);
    expect(read('hostname\nops@[2001:db8::1]:2200').hosts).toMatchObject([
      { name: '2001:db8::1', port: 2200, user: 'ops' },
    ]);
  });

  it('types variables without losing digits', () => {
    const { hosts } = read(
      'name,maxClients,mode,version,var.Port,list,vars\nweb1,80,0644,1.10,8080,"[1,2]",on=TRUE; note=\'a b\'',
    );
    expect(hosts[0].variables).toEqual({
      maxClients: 80,
      mode: '0644',
      version: '1.10',
      Port: 8080,
      list: [1, 2],
      on: true,
      note: 'a b',
    });
  });

  it('puts a jump host before the hosts behind it, and takes fingerprints', () => {
    const fingerprint = `SHA256:${'a'.repeat(43)}`;
    const { hosts } = read(`name,jump,env,fingerprint\nweb1,gate,prod,${fingerprint}=\ngate,old,,`);
    expect(hosts).toMatchObject([
      { name: 'gate', jump: 'old' },
      { name: 'web1', jump: 'gate', environment: 'prod', hostKey: { fingerprint } },
    ]);
  });

  it('warns of numbers and text that it may have misread', () => {
    const { named, warnings } = read('name,weight,site\na,"1,200",Oslo\nb,3,ZÃ¼rich');
    expect(named.a.variables.weight).toBe('1,200');
    expect(warnings).toEqual([
      expect.stringMatching(/^2: .*formatted numbers/),
      expect.stringMatching(/^3: .*encodings/),
    ]);
  });

  it('leaves passwords out', () => {
    const inventory = read('name,Password\nweb1,hunter2');
    expect(JSON.stringify(inventory)).not.toContain('hunter2');
    expect(inventory.warnings).toEqual([expect.stringContaining('"Password" was left out')]);
  });

  it('names the line of every bad row, counting lines inside cells', () => {
    const rows = [
      'name,address,port,note',
      'a,192.0.2.1,22,"two\nlines"',
      '',
      'b,192.0.2.256,22',
      'c,192.0.2.3,ssh',
      'd,,22',
      'a,192.0.2.4,22',
      'e,192.0.2.5,22,x,y',
      'f,192.000.002.006,22',
      'g,192.0.2.7,22,"open',
    ];
    expect(read(rows.join('\n')).errors).toEqual(
      [
        /^5: .*not a host name/,
        /^6: The port "ssh"/,
        /^7: .*no address/,
        /^8: "a" is already on line 2/,
        /^9: .*more cells/,
        /^10: .*leading zeros/,
        /^11: A quote is not closed/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it.each([
    ['web1,192.0.2.1\nweb2,192.0.2.2', /must name the columns/],
    ['name,port,port\nweb1,22,23', /Two columns/],
    ['name,jump\na,b\nb,a', /form a circle: a → b → a/],
    ['name,address\n', /No hosts/],
    ['name,rack\nweb1,#REF!', /spreadsheet error/],
  ])('refuses %j', (text, message) => {
    expect(read(text).errors[0]).toMatch(message);
  });
});
