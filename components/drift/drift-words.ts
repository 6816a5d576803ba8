import { propertyLabel } from '@/components/diff/value';
import { countOf } from '@/components/ui/format';
import type { DriftGroup } from '@/lib/api/types';

/** "content of motd". */
export const subjectOf = (drift: Pick<DriftGroup, 'property' | 'resource'>) =>
  `${propertyLabel(drift.property)} of ${drift.resource}`;

/** "web-01", or "5 hosts". */
export const whereOf = ({ hostCount, hosts: [first] }: DriftGroup) =>
  hostCount === 1 && first ? first : countOf(hostCount, 'host');
