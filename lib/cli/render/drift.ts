import type { DriftGroup, DriftRow } from '@/lib/api/types';
import { style } from '@/lib/cli/terminal/colour';
import { safeText } from '@/lib/cli/terminal/safe-text';
import { indent, shorten, table } from '@/lib/cli/terminal/table';
import { resourceTitle } from './resources';
import { statusWord } from './status';
import { renderDifference } from './values';
import { count, formatAge, formatTime, someNames } from './words';

function pauseLines({ pausedCount }: DriftGroup): string[] {
  if (pausedCount === 0) return [];
  const where = count(pausedCount, 'host');
  return [
    style('yellow', `Auto-correct has paused on ${where}. \`mooring resume\` lets it go on.`),
  ];
}

function renderGroup(group: DriftGroup): string[] {
  const where = `on ${someNames(group.hosts, group.hostCount)}`;
  return [
    `${statusWord(group.kind)} ${resourceTitle({ ...group, name: group.resource })}`,
    ...indent([
      `${where} ${style('dim', `(first seen ${formatAge(group.since)})`)}`,
      ...renderDifference(group),
      ...pauseLines(group),
    ]),
    '',
  ];
}

export function renderDrift(groups: DriftGroup[]): string[] {
  if (groups.length === 0) return ['No drift is known.'];
  const total = groups.reduce((sum, group) => sum + group.hostCount, 0);
  return [
    ...groups.flatMap(renderGroup),
    `${count(total, 'property differs', 'properties differ')}. \`mooring apply\` fixes drift.`,
  ];
}

export function renderWaived(rows: DriftRow[]): string[] {
  if (rows.length === 0) return ['No drift is waived.'];
  return table(rows, {
    host: (row) => safeText(row.host),
    resource: (row) => safeText(row.resource),
    property: (row) => safeText(row.property),
    until: ({ waiver }) => (waiver ? formatTime(waiver.expiresAt) : ''),
    by: ({ waiver }) => safeText(waiver?.actor ?? ''),
    reason: ({ waiver }) => shorten(safeText(waiver?.reason ?? ''), 80),
  });
}
