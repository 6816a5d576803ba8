import type { DriftGroup } from '@/lib/api/types';
import { style } from '@/lib/cli/terminal/colour';
import { indent } from '@/lib/cli/terminal/table';
import { resourceTitle } from './resources';
import { statusWord } from './status';
import { renderDifference } from './values';
import { count, formatAge, someNames } from './words';

function renderGroup(group: DriftGroup): string[] {
  const where = `on ${someNames(group.hosts, group.hostCount)}`;
  return [
    `${statusWord(group.kind)} ${resourceTitle({ ...group, name: group.resource })}`,
    ...indent([
      `${where} ${style('dim', `(first seen ${formatAge(group.since)})`)}`,
      ...renderDifference(group),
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
