import type { EnvironmentView } from '@/lib/api/types';

/** `ancestors` starts with the parent. */
export type Branch = EnvironmentView & { ancestors: EnvironmentView[] };

/** Each environment, followed by those that inherit from it. */
export function treeOf(all: EnvironmentView[], ancestors: EnvironmentView[] = []): Branch[] {
  return all
    .filter(({ parent }) => parent === (ancestors[0]?.name ?? null))
    .flatMap((each) => [{ ...each, ancestors }, ...treeOf(all, [each, ...ancestors])]);
}
