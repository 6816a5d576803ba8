import { useState } from 'react';
import { formatNumber } from '@/components/ui/format';
import { Tag } from '@/components/ui/text';

/** The first few of some hosts, and the rest on request. */
export function HostNames({ names, first = 4 }: { names: string[]; first?: number }) {
  const [isAll, setIsAll] = useState(false);
  const shown = isAll ? names : names.slice(0, first);
  return (
    <span className="flex min-w-0 flex-wrap items-center gap-1">
      {shown.map((name) => (
        <Tag key={name}>{name}</Tag>
      ))}
      {shown.length < names.length && (
        <button type="button" className="link px-1 text-xs" onClick={() => setIsAll(true)}>
          {formatNumber(names.length - shown.length)} more
        </button>
      )}
    </span>
  );
}
