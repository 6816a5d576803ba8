import { sameJson } from '@/lib/engine/json/values';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { findCommand } from '@/lib/engine/system/find-command';
import { runsSystemd } from '@/lib/engine/system/init';
import { readOptional } from '@/lib/engine/system/read-optional';
import { runChecked, runCommand } from '@/lib/engine/system/run-command';
import { editSharedFile } from '@/lib/engine/system/shared-file';
import { COPIES, type Copy, type FirewallBackend } from './backend';
import { richRulesOverBus } from './firewalld-bus';
import { familyOf } from './networks';
import { ANY, type Clause, rankOf } from './rules';

/** Rich rules have no names, so this file remembers which clauses are Mooring's. */
const NAMES_FILE = '/etc/mooring/firewalld-rules.json';
const VERDICTS = { allow: 'accept', deny: 'drop', reject: 'reject' };
/** Rules below zero come before the zone's own services and ports. */
const FIRST_PRIORITY = -25_000;

const optionsFor = (copy: Copy) => (copy === 'saved' ? ['--permanent'] : []);

function elementsOf({ source, protocol, port }: Clause): string[] {
  if (protocol === 'icmp') return ['icmp-type name="echo-request"'];
  if (port !== ANY) return [`port port="${port}" protocol="${protocol}"`];
  if (protocol !== ANY) return [`protocol value="${protocol}"`];
  // Refusing all from anywhere would include IPv6 neighbour discovery.
  return source === ANY ? ['protocol value="tcp"', 'protocol value="udp"'] : [''];
}

/** Spelt as firewalld lists them. */
function richRules(clause: Clause): string[] {
  const { source, action } = clause;
  const start = `rule priority="${FIRST_PRIORITY + rankOf(clause)}"`;
  const from = source === ANY ? '' : `family="${familyOf(source)}" source address="${source}"`;
  return elementsOf(clause).map((element) =>
    [start, from, element, VERDICTS[action]].filter(Boolean).join(' '),
  );
}

async function readNames(): Promise<Clause[]> {
  const text = await readOptional(NAMES_FILE);
  try {
    return JSON.parse(text ?? '[]') as Clause[];
  } catch {
    throw new Error(`${NAMES_FILE} is damaged. Remove it, and apply the rules again.`);
  }
}

function writeNames(clauses: Clause[], context: ReadContext): Promise<void> {
  const unique = clauses.filter(
    (clause, index) => clauses.findIndex((other) => sameJson(other, clause)) === index,
  );
  return editSharedFile(NAMES_FILE, context, () => `${JSON.stringify(unique, null, 2)}\n`, 0o600);
}

async function listRichRules(copy: Copy, context: ReadContext): Promise<string[]> {
  const args = [...optionsFor(copy), '--list-rich-rules'];
  const output = await runChecked('firewall-cmd', args, context);
  return output.split('\n').map((line) => line.trim());
}

async function readCopy(copy: Copy, named: Clause[], context: ReadContext): Promise<Clause[]> {
  if (named.length === 0) return [];
  const listed = new Set(
    (await richRulesOverBus(copy, context)) ?? (await listRichRules(copy, context)),
  );
  return named.filter((clause) => richRules(clause).every((rule) => listed.has(rule)));
}

async function writeCopy(copy: Copy, before: Clause[], after: Clause[], context: ReadContext) {
  const [had, wanted] = [before.flatMap(richRules), after.flatMap(richRules)];
  const added = wanted.filter((rule) => !had.includes(rule));
  const removed = had.filter((rule) => !wanted.includes(rule));
  // New rules come before old ones go, so that what both allow is never refused in between.
  for (const [verb, rules] of [
    ['add', added],
    ['remove', removed],
  ] as const) {
    const options = [...new Set(rules)].map((rule) => `--${verb}-rich-rule=${rule}`);
    if (options.length === 0) continue;
    await runChecked('firewall-cmd', [...optionsFor(copy), ...options], context);
  }
}

export async function runsFirewalld(context: ReadContext): Promise<boolean> {
  if (!findCommand('firewall-cmd')) return false;
  // systemd answers many times sooner, since firewall-cmd has to start Python.
  const { exitCode } = runsSystemd()
    ? await runCommand('systemctl', ['is-active', 'firewalld.service'], context)
    : await runCommand('firewall-cmd', ['--state'], context);
  return exitCode === 0;
}

export const firewalld: FirewallBackend = {
  read(context) {
    return context.shared('firewall:firewalld', async () => {
      const named = await readNames();
      const [live = [], saved = []] = await Promise.all(
        COPIES.map((copy) => readCopy(copy, named, context)),
      );
      return { live, saved, isLoadedAtBoot: true };
    });
  },

  /** It never reloads firewalld, which would lose other people's runtime rules. */
  async write(before, after, context) {
    const kept = [...after.live, ...after.saved];
    // Until the old rules are gone, they have to stay known in case this is cut off.
    await writeNames([...before.live, ...before.saved, ...kept], context);
    for (const copy of COPIES) await writeCopy(copy, before[copy], after[copy], context);
    await writeNames(kept, context);
  },

  async isOpenOtherwise(port, copy, context) {
    const ask = (...args: string[]) =>
      runCommand('firewall-cmd', [...optionsFor(copy), ...args], context);
    if ((await ask(`--query-port=${port}/tcp`)).exitCode === 0) return true;
    const zone = (await ask('--list-all')).stdout;
    return (
      /^\s*target: ACCEPT/m.test(zone) || (port === 22 && /^\s*services:.* ssh( |$)/m.test(zone))
    );
  },
};
