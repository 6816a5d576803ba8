import clsx from 'clsx';
import { Ellipsis, type LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { Button } from './button';

export interface MenuItem {
  label: string;
  icon?: LucideIcon;
  hint?: string;
  danger?: boolean;
  onSelect: () => void;
}

interface MenuProps {
  label: string;
  /** False entries are skipped, and a menu with none shows nothing. */
  items: (MenuItem | false)[];
  small?: boolean;
  /** Replaces the "…" button. */
  trigger?: ReactNode;
}

export function Menu({ label, items, small, trigger }: MenuProps) {
  const shown = items.filter((item) => item !== false);
  if (shown.length === 0) return null;
  const look = small
    ? ({ size: 'small', variant: 'ghost', 'data-row-action': 'menu' } as const)
    : {};
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        {trigger ?? <Button icon={Ellipsis} aria-label={label} {...look} />}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          align="end"
          sideOffset={4}
          collisionPadding={8}
          className="z-50 max-h-(--radix-dropdown-menu-content-available-height) max-w-80 min-w-44 animate-appear overflow-y-auto rounded-lg border bg-raised p-1 shadow-float outline-none"
        >
          {shown.map(({ label: text, icon: Icon, hint, danger, onSelect }) => (
            <DropdownMenu.Item
              key={text}
              onSelect={onSelect}
              data-tone={danger ? 'bad' : 'neutral'}
              className="flex cursor-pointer gap-2 rounded-md px-2 py-1.5 outline-none data-highlighted:bg-hover"
            >
              {Icon && <Icon className="mt-0.75 text-tone" />}
              <span className={clsx('min-w-0', danger && 'text-tone')}>
                {text}
                {hint && <span className="block text-xs text-muted">{hint}</span>}
              </span>
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
