import { RefreshCw } from 'lucide-react';
import type { ComponentProps } from 'react';
import { Can } from '@/components/account/roles';
import { Button } from '@/components/ui/button';
import { useCheck, type Scope } from './use-check';

export function CheckButton({
  scope,
  ...button
}: ComponentProps<typeof Button> & { scope: Scope }) {
  const check = useCheck();
  return (
    <Can role="operator">
      <Button
        icon={RefreshCw}
        busy={check.isPending}
        onClick={() => check.mutate(scope)}
        {...button}
      >
        {button.children ?? 'Check now'}
      </Button>
    </Can>
  );
}
