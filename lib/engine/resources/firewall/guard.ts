import { isIP } from 'node:net';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { lineage, readProcessFile } from '@/lib/engine/system/processes';
import { COPIES, type FirewallBackend, type Ruleset } from './backend';
import { decidingClause } from './rules';

interface Connection {
  client: string;
  port: number;
}

/** From sshd's "client port server port". The host's own traffic passes every rule. */
export function parseConnection(variable: string): Connection | undefined {
  const [client = '', , server, port] = variable
    .split(' ')
    .map((field) => field.replace(/^::ffff:(?=.*\.)/i, '').replace(/%.*/, ''));
  const isLocal = client === server || client.startsWith('127.');
  return isIP(client) && !isLocal ? { client, port: Number(port) } : undefined;
}

/** sudo drops `SSH_CONNECTION`, but the processes above it still have it. */
async function connectionInUse(): Promise<Connection | undefined> {
  for (const pid of await lineage()) {
    const variables = await readProcessFile(pid, 'environ');
    const value = /(?:^|\0)SSH_CONNECTION=([^\0]+)/.exec(variables)?.[1];
    if (value) return parseConnection(value);
  }
  return undefined;
}

/** Says why the change would stop the SSH connection in use from being made again, if it would. */
export async function lockOutRisk(
  backend: FirewallBackend,
  before: Ruleset,
  after: Ruleset,
  context: ReadContext,
): Promise<string | undefined> {
  const connection = await connectionInUse();
  if (!connection) return undefined;
  const { client, port } = connection;
  const cut = `would cut the SSH connection in use, from ${client} to port ${port}`;

  for (const copy of COPIES) {
    const was = decidingClause(before[copy], client, port);
    const will = decidingClause(after[copy], client, port);
    if (will?.action === 'allow') continue;
    if (will && (!was || was.action === 'allow')) {
      return (
        `The rule "${will.name}" ${cut}. ` +
        'Allow that connection in a more specific rule, and name that rule in dependsOn.'
      );
    }
    if (was?.action === 'allow' && !(await backend.isOpenOtherwise(port, copy, context))) {
      return `Losing the rule "${was.name}" ${cut}, which nothing else allows.`;
    }
  }
  return undefined;
}
