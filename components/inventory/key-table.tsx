import { CircleCheck, CircleX } from 'lucide-react';
import { Fingerprint } from '@/components/hosts/fingerprint';
import { paths } from '@/components/shell/paths';
import { NameLink } from '@/components/ui/link';
import { SelectAll, SelectRow } from '@/components/ui/selection';
import { useShowMore } from '@/components/ui/show-more';
import { Label } from '@/components/ui/status';
import type { Selection } from '@/components/ui/use-selection';
import type { ScannedHost } from '@/lib/api/types';

const LISTED = { label: 'In your list', icon: CircleCheck, tone: 'good' } as const;
const UNLISTED = { label: 'Not in your list', icon: CircleX, tone: 'bad' } as const;

interface KeyTableProps {
  /** With neither a key nor an error until it has answered. */
  hosts: ScannedHost[];
  trusted: Set<string>;
  selection: Selection;
  isScanning: boolean;
}

export function KeyTable({ hosts, trusted, selection, isScanning }: KeyTableProps) {
  const { shown, more } = useShowMore(hosts, 100, 500);
  return (
    <>
      {hosts.some(({ key }) => key) && (
        <label className="flex h-8.5 cursor-pointer items-center gap-3 border-b bg-sunken px-4 text-xs font-medium text-muted">
          <SelectAll selection={selection} />
          Select all that answered
        </label>
      )}
      <ul aria-label="Unconfirmed hosts" className="divide-y">
        {shown.map(({ name, address, port, key, error }) => (
          <li key={name} className="flex items-center gap-3 px-4 py-2">
            <span className="w-3.5 shrink-0">
              {key && <SelectRow selection={selection} id={name} label={name} />}
            </span>
            <div className="flex min-w-0 flex-1 flex-wrap items-center gap-x-4 gap-y-1">
              <span className="flex w-40 flex-col">
                <NameLink href={paths.host(name)} className="font-medium">
                  {name}
                </NameLink>
                <span className="truncate font-mono text-xs text-muted">
                  {address}
                  {port !== 22 && ` port ${port}`}
                </span>
              </span>
              <span className="min-w-0 flex-1 basis-64">
                {key ? (
                  <Fingerprint hostKey={key} />
                ) : (
                  <span data-tone={error ? 'away' : 'neutral'} className="text-tone">
                    {error ?? (isScanning ? 'Waiting for its answer…' : 'Not scanned yet')}
                  </span>
                )}
              </span>
              {key && trusted.size > 0 && (
                <Label look={trusted.has(key.fingerprint) ? LISTED : UNLISTED} />
              )}
            </div>
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}
