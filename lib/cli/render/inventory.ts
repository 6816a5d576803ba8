import type { ImportedHost, ScannedHost } from '@/lib/api/types';
import { style } from '@/lib/cli/terminal/colour';
import { safeText } from '@/lib/cli/terminal/safe-text';
import { table } from '@/lib/cli/terminal/table';
import { loginOf } from './hosts';

const ACTION_COLOURS = { add: 'green', update: 'yellow', unchanged: 'dim' } as const;

export function renderImport(hosts: ImportedHost[], dryRun?: boolean): string[] {
  const total = (wanted: ImportedHost['action']) =>
    hosts.filter(({ action }) => action === wanted).length;
  const totals = dryRun
    ? `Nothing was stored: ${total('add')} to add, ${total('update')} to update`
    : `${total('add')} added, ${total('update')} updated`;
  return [
    ...table(hosts, {
      action: ({ action }) => style(ACTION_COLOURS[action], action),
      name: ({ name }) => safeText(name),
      address: loginOf,
      through: ({ jump }) => safeText(jump ?? ''),
      env: ({ environment }) => safeText(environment ?? ''),
      tags: ({ tags }) => safeText(tags.join(', ')),
      credential: ({ credential }) => safeText(credential),
      key: ({ keyConfirmed }) => (keyConfirmed ? 'pinned' : style('yellow', 'unconfirmed')),
      changes: ({ changes }) => safeText(changes.join(', ')),
    }),
    `${totals}, ${total('unchanged')} unchanged.`,
  ];
}

export function renderScannedKeys(hosts: ScannedHost[]): string[] {
  return table(hosts, {
    name: ({ name }) => safeText(name),
    address: ({ address }) => safeText(address),
    port: ({ port }) => String(port),
    key: ({ key }) => safeText(key ? `${key.fingerprint} ${key.algorithm}` : ''),
    problem: ({ error }) => style('red', safeText(error ?? '')),
  });
}
