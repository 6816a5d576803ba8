import clsx from 'clsx';
import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import { Link } from './link';

const VARIANTS = {
  primary: 'bg-accent-solid text-white shadow-card hover:brightness-110',
  secondary: 'border border-edge bg-raised shadow-card hover:bg-hover',
  ghost: 'text-muted hover:bg-hover hover:text-ink',
  danger: 'bg-danger-solid text-white shadow-card hover:brightness-110',
};

interface Look {
  variant?: keyof typeof VARIANTS;
  size?: 'small' | 'regular';
  icon?: LucideIcon;
}

function classes({ variant = 'secondary', size }: Look, isSquare: boolean) {
  return clsx(
    'inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md font-medium',
    'whitespace-nowrap select-none disabled:pointer-events-none disabled:opacity-50',
    size === 'small' ? 'h-6.5 text-xs' : 'h-8',
    isSquare ? 'aspect-square' : size === 'small' ? 'px-2' : 'px-3',
    VARIANTS[variant],
  );
}

type ButtonProps = ComponentProps<'button'> & Look & { busy?: boolean };

/** With an icon and no children, give it an `aria-label`. A busy one keeps focus but does nothing. */
export function Button({ variant, size, icon: Icon, busy, children, ...props }: ButtonProps) {
  return (
    <button
      type="button"
      title={children ? undefined : props['aria-label']}
      {...props}
      aria-busy={busy || undefined}
      onClick={busy ? (event) => event.preventDefault() : props.onClick}
      className={clsx(classes({ variant, size }, !children), props.className)}
    >
      {busy ? <LoaderCircle className="animate-spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

type ButtonLinkProps = ComponentProps<typeof Link> & Look;

export function ButtonLink({ variant, size, icon: Icon, children, ...props }: ButtonLinkProps) {
  return (
    <Link {...props} className={clsx(classes({ variant, size }, !children), props.className)}>
      {Icon && <Icon />}
      {children}
    </Link>
  );
}
