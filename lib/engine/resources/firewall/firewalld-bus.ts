import type { ReadContext } from '@/lib/engine/resources/builtin';
import { runChecked } from '@/lib/engine/system/run-command';
import type { Copy } from './backend';

const SERVICE = 'org.fedoraproject.FirewallD1';
const ROOT = '/org/fedoraproject/FirewallD1';

/** Calls a method that takes one text or none, and gives its one result. */
async function call(context: ReadContext, path: string, method: string, text?: string) {
  const parts = [SERVICE, ...method.split('.')];
  const member = [parts.slice(0, -1).join('.'), ...parts.slice(-1)];
  const given = text === undefined ? [] : ['s', text];
  const args = ['--json=short', '--auto-start=no', 'call', SERVICE, path, ...member, ...given];
  const { data } = JSON.parse(await runChecked('busctl', args, context)) as { data: unknown[] };
  return data[0];
}

async function savedRules(context: ReadContext): Promise<unknown> {
  const name = String(await call(context, ROOT, 'getDefaultZone'));
  const zone = String(await call(context, `${ROOT}/config`, 'config.getZoneByName', name));
  return call(context, zone, 'config.zone.getRichRules');
}

/**
 * The default zone's rich rules, many times sooner than from firewall-cmd, which has to start
 * Python. Undefined if anything fails, as it does without the busctl of systemd 240 or newer.
 */
export async function richRulesOverBus(
  copy: Copy,
  context: ReadContext,
): Promise<string[] | undefined> {
  const asking =
    copy === 'saved' ? savedRules(context) : call(context, ROOT, 'zone.getRichRules', '');
  const rules = await asking.catch(() => undefined);
  return Array.isArray(rules) ? rules.map(String) : undefined;
}
