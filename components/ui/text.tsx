import type { ReactNode } from 'react';

export function Tag({ children }: { children: ReactNode }) {
  return (
    <span className="inline-block max-w-48 shrink-0 truncate rounded border bg-sunken px-1.5 align-top text-xs text-muted">
      {children}
    </span>
  );
}

export function Code({ children }: { children: ReactNode }) {
  return <code className="rounded bg-hover px-1 py-px text-xs text-ink">{children}</code>;
}

/** Output from a host: errors, notes, logs. */
export function Output({ children, failed }: { children: string; failed?: boolean }) {
  return (
    <pre
      tabIndex={0}
      data-tone={failed ? 'bad' : 'neutral'}
      className="max-h-72 overflow-y-auto rounded-md bg-tone-soft px-3 py-2 text-xs whitespace-pre-wrap text-tone"
    >
      {children}
    </pre>
  );
}

/** Names beside values. Entries with no value are left out. */
export function Details({ entries }: { entries: [name: string, value: ReactNode][] }) {
  return (
    <dl className="grid grid-cols-[fit-content(40%)_minmax(0,1fr)] gap-x-8 gap-y-2">
      {entries
        .filter(([, value]) => value !== null && value !== undefined && value !== false)
        .map(([name, value]) => (
          <div key={name} className="col-span-2 grid grid-cols-subgrid">
            <dt className="min-w-20 text-muted">{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
