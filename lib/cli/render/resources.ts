import type { ResourceResult } from '@/lib/api/types';
import { style } from '@/lib/cli/terminal/colour';
import { safeLines, safeText } from '@/lib/cli/terminal/safe-text';
import { indent } from '@/lib/cli/terminal/table';
import { statusWord } from './status';
import { renderChange, renderDifference } from './values';

export function errorLines(error: string | null | undefined): string[] {
  return error ? safeLines(error).map((line) => style('red', line)) : [];
}

export function resourceTitle(
  resource: Pick<ResourceResult, 'name' | 'type' | 'configuration' | 'parents'>,
): string {
  const name = safeText([...resource.parents, resource.name].join(' / '));
  const origin = safeText(`(${resource.type} in ${resource.configuration})`);
  return `${style('bold', name)} ${style('dim', origin)}`;
}

export function renderResource(resource: ResourceResult): string[] {
  // A preview lists a property both ways. After a failed change, both are news.
  const told = new Set(resource.error ? [] : resource.changes.map(({ property }) => property));
  const remaining = resource.differences.filter(({ property }) => !told.has(property));
  return [
    `${statusWord(resource.status)} ${resourceTitle(resource)}`,
    ...indent([
      ...errorLines(resource.error),
      ...resource.changes.flatMap(renderChange),
      ...remaining.flatMap(renderDifference),
      ...(resource.notes ?? []).flatMap(safeLines).map((note) => style('dim', note)),
    ]),
  ];
}
