import { Wrench } from 'lucide-react';
import type { ComponentProps } from 'react';
import { Can } from '@/components/account/roles';
import type { Scope } from '@/components/runs/use-check';
import { Button } from '@/components/ui/button';
import { useFix } from './fix-provider';

interface FixButtonProps extends ComponentProps<typeof Button> {
  /** Completes "Fix …", in the dialog's title and for screen readers. */
  subject: string;
  scope: Scope;
}

/** Without children it is the small "Fix" at the end of a row. */
export function FixButton({ subject, scope, children, ...button }: FixButtonProps) {
  const fix = useFix();
  const title = `Fix ${subject}`;
  const look = children
    ? ({ variant: 'primary', icon: Wrench } as const)
    : ({ size: 'small', 'aria-label': title, 'data-row-action': 'fix' } as const);
  return (
    <Can role="operator">
      <Button {...look} {...button} onClick={() => fix({ title, scope })}>
        {children ?? 'Fix'}
      </Button>
    </Can>
  );
}
