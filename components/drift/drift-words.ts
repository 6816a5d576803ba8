import { propertyLabel } from '@/components/diff/value';
import type { DriftGroup } from '@/lib/api/types';

/** "content of motd". */
export const subjectOf = (drift: Pick<DriftGroup, 'property' | 'resource'>) =>
  `${propertyLabel(drift.property)} of ${drift.resource}`;
