import { familyOf } from './networks';
import { ANY, canonicalPort, type Clause, inOrder } from './rules';

export const TABLE = 'inet mooring';

const VERDICTS = { allow: 'accept', deny: 'drop', reject: 'reject' };

/** What a host cannot work without, whatever is denied: replies, itself, errors, its neighbours. */
const ESSENTIALS = [
  'ct state established,related accept',
  'iif "lo" accept',
  'icmpv6 type { mld-listener-query, nd-router-advert, nd-neighbor-solicit, nd-neighbor-advert } accept',
  'ip6 saddr fe80::/10 udp sport 547 udp dport 546 accept',
];

const CLAUSE = new RegExp(
  [
    '^\\s*(?:ip6? saddr (?<source>[\\da-f.:/]+) )?',
    '(?:(?<transport>tcp|udp) dport (?<port>\\d+(?:-\\d+)?) ',
    '|meta l4proto (?<whole>tcp|udp|6|17) ',
    '|(?<ping>icmp|icmpv6) type echo-request )?',
    '(?:counter(?: packets \\d+ bytes \\d+)? )?',
    '(?<verdict>accept|drop|reject)(?: with [\\w -]+?)? comment "(?<name>[^"]+)"\\s*$',
  ].join(''),
);

function matchesOf({ source, protocol, port }: Clause): string[] {
  if (protocol === ANY) return [''];
  if (protocol !== 'icmp') {
    return [port === ANY ? `meta l4proto ${protocol}` : `${protocol} dport ${port}`];
  }
  const families = source === ANY ? ['ipv4', 'ipv6'] : [familyOf(source)];
  return families.map((family) => `${family === 'ipv4' ? 'icmp' : 'icmpv6'} type echo-request`);
}

function linesOf(clause: Clause): string[] {
  const { name, source, action } = clause;
  const from =
    source === ANY ? '' : `${familyOf(source) === 'ipv4' ? 'ip' : 'ip6'} saddr ${source}`;
  return matchesOf(clause).map((match) =>
    [from, match, VERDICTS[action], `comment "${name}"`].filter(Boolean).join(' '),
  );
}

/** A script that replaces Mooring's table in one step, and touches no other. */
export function renderTable(clauses: Clause[]): string {
  // Declaring the table first lets the deletion succeed where there was none.
  const clear = `table ${TABLE}\ndelete table ${TABLE}\n`;
  if (clauses.length === 0) return clear;
  const rules = [...ESSENTIALS, ...new Set(inOrder(clauses).flatMap(linesOf))];
  const chain = ['type filter hook input priority 0; policy accept;', ...rules];
  const body = chain.map((line) => `\t\t${line}\n`).join('');
  return `${clear}table ${TABLE} {\n\tchain input {\n${body}\t}\n}\n`;
}

/** Reads both `nft list` and `renderTable`. */
export function parseTable(text: string): Clause[] {
  return text.split('\n').flatMap((line) => {
    const fields = CLAUSE.exec(line)?.groups;
    if (!fields) return [];
    const { name = '', source = ANY, port = ANY, transport, whole, ping, verdict } = fields;
    const named = transport ?? whole;
    const carried = named === 'tcp' || named === '6' ? 'tcp' : 'udp';
    const protocol = named ? carried : ping ? 'icmp' : ANY;
    const action = verdict === 'accept' ? 'allow' : verdict === 'drop' ? 'deny' : 'reject';
    return { name, port: canonicalPort(port), protocol, source, action };
  });
}

/** The text of each table in `nft list ruleset`, by family and name. */
export function splitTables(ruleset: string): Map<string, string> {
  const tables = ruleset.matchAll(/^table (\S+ \S+) \{.*\n([\s\S]*?)^\}/gm);
  return new Map(Array.from(tables, ([, name = '', body = '']) => [name, body]));
}
