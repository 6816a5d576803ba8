// Manages the address of one name in /etc/hosts. The properties arrive as JSON on stdin.
import { readFileSync, writeFileSync } from 'node:fs';
import { isIP } from 'node:net';

const FILE = '/etc/hosts';

const SCHEMA = {
  $schema: 'https://json-schema.org/draft/2020-12/schema',
  type: 'object',
  additionalProperties: false,
  required: ['name'],
  properties: {
    name: {
      type: 'string',
      pattern: '^[\\w.-]+$',
      description: 'A host name, in any letter case.',
    },
    address: { type: 'string', description: 'Its IPv4 or IPv6 address.' },
    _exist: { type: 'boolean', default: true, description: 'Whether the name should be listed.' },
  },
};

const print = (value) => console.log(JSON.stringify(value));
const log = (level, text) => console.error(JSON.stringify({ [level]: text }));
const readInput = () => JSON.parse(readFileSync(0, 'utf8'));
const isSameName = (left, right) => left.toLowerCase() === right.toLowerCase();

function readLines() {
  return readFileSync(FILE, 'utf8')
    .replace(/\n$/, '')
    .split('\n')
    .map((text) => {
      const [, entry, comment] = /^([^#]*)(.*)$/s.exec(text);
      const [address, ...names] = entry.trim().split(/\s+/);
      return { text, address, names, comment };
    });
}

function get(name) {
  const line = readLines().find(({ names }) => names.some((each) => isSameName(each, name)));
  return line ? { name, address: line.address, _exist: true } : { name, _exist: false };
}

/** The engine's own comparison would see a difference between `FE80::1` and `fe80::1`. */
function differences({ address, _exist = true }, actual) {
  if (_exist !== actual._exist) return ['_exist'];
  return _exist && address !== undefined && !isSameName(address, actual.address) ? ['address'] : [];
}

function linesWithout(name) {
  return readLines().flatMap(({ text, address, names, comment }) => {
    const others = names.filter((each) => !isSameName(each, name));
    if (others.length === names.length) return [text];
    return others.length > 0 ? [`${address}\t${others.join(' ')} ${comment}`.trim()] : [];
  });
}

function set({ name, address, _exist = true }, isWhatIf) {
  if (_exist && !isIP(address ?? '')) {
    log('error', `${name} needs an IP address.`);
    process.exit(1);
  }
  if (!isWhatIf) {
    const lines = [...linesWithout(name), ...(_exist ? [`${address}\t${name}`] : [])];
    // In place, because a container's /etc/hosts is a mount that cannot be replaced.
    writeFileSync(FILE, `${lines.join('\n')}\n`);
    log('info', `Updated ${FILE}.`);
  }
  return _exist ? { name, address, _exist } : { name, _exist };
}

const [operation, flag] = process.argv.slice(2);
if (operation === 'schema') print(SCHEMA);
if (operation === 'get') print(get(readInput().name));
if (operation === 'set') print(set(readInput(), flag === '--what-if'));
if (operation === 'test') {
  const desired = readInput();
  const actual = get(desired.name);
  print(actual);
  print(differences(desired, actual));
}
if (operation === 'export') {
  for (const name of new Set(readLines().flatMap(({ names }) => names))) {
    print({ _name: name, ...get(name) });
  }
}
