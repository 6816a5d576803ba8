import { ChevronsDown, type LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatNumber } from './format';

export function RevealButton(props: {
  icon: LucideIcon;
  onClick: () => void;
  children: ReactNode;
}) {
  return (
    <button
      type="button"
      onClick={props.onClick}
      className="flex h-7 w-full items-center gap-2 bg-sunken px-4 font-sans text-xs text-muted -outline-offset-2 hover:bg-accent-soft hover:text-accent"
    >
      <props.icon />
      {props.children}
    </button>
  );
}

/** Shows the start of a long list that is already loaded. Render `more` after it. */
export function useShowMore<Item>(items: Item[], first: number, step = first) {
  const [limit, setLimit] = useState(first);
  const left = items.length - limit;
  const more = left > 0 && (
    <RevealButton icon={ChevronsDown} onClick={() => setLimit(limit + step)}>
      Show {formatNumber(Math.min(left, step))} more
      {left > step && ` of ${formatNumber(left)}`}
    </RevealButton>
  );
  return { shown: items.slice(0, limit), more };
}
