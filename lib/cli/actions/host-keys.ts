import type { ApiClient } from '@/lib/api/client';
import type { ScannedHost } from '@/lib/api/types';
import { connect } from '@/lib/cli/api/connect';
import type { OutputOptions } from '@/lib/cli/commands/options';
import { EXIT } from '@/lib/cli/exit-code';
import { renderScannedKeys } from '@/lib/cli/render/inventory';
import { count } from '@/lib/cli/render/words';
import { canAsk, confirm } from '@/lib/cli/terminal/confirm';
import { printLines, printNote, printResult } from '@/lib/cli/terminal/output';

type Approve = (hosts: ScannedHost[]) => Promise<boolean>;

async function scan(client: ApiClient, target?: string): Promise<ScannedHost[]> {
  const hosts: ScannedHost[] = [];
  for await (const host of await client.inventory.scanKeys({ target })) hosts.push(host);
  return hosts.sort((left, right) => left.name.localeCompare(right.name));
}

/** Goes in rounds, as a host behind a bastion answers only once the bastion's key is pinned. */
export async function pinShownKeys(client: ApiClient, target?: string, approve?: Approve) {
  const pinned: ScannedHost[] = [];
  for (;;) {
    const scanned = await scan(client, target);
    const shown = scanned.filter(({ key }) => key !== null);
    if (shown.length === 0 || (approve && !(await approve(shown))))
      return { pinned, left: scanned };
    const keys = shown.flatMap(({ name, key }) => (key ? [{ name, ...key }] : []));
    await client.inventory.confirmKeys({ keys });
    pinned.push(...shown);
  }
}

function askPerson(hosts: ScannedHost[]): Promise<boolean> {
  if (!canAsk()) return Promise.resolve(false);
  renderScannedKeys(hosts).forEach(printNote);
  return confirm(`Pin ${count(hosts.length, 'key')}?`);
}

export async function confirmKeys(
  options: OutputOptions & { target?: string; acceptNew?: boolean },
): Promise<number> {
  const approve = options.acceptNew ? undefined : askPerson;
  const { pinned, left } = await pinShownKeys(connect(), options.target, approve);
  const hosts = [
    ...pinned.map((host) => ({ ...host, keyConfirmed: true })),
    ...left.map((host) => ({ ...host, keyConfirmed: false })),
  ];
  printResult(options, hosts, renderScannedKeys);
  if (options.outputFormat === 'text') {
    printLines([`Pinned ${count(pinned.length, 'key')}; ${left.length} still to confirm.`]);
  }
  if (left.some(({ key }) => key)) printNote('If these are the right keys, add --accept-new.');
  return left.length > 0 ? EXIT.failure : EXIT.ok;
}
