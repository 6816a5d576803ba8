import { Columns2, History, ListFilter } from 'lucide-react';
import { paths } from '@/components/shell/paths';
import { ButtonLink } from '@/components/ui/button';
import { Toolbar } from '@/components/ui/page';

export function HostHistoryLinks({ host }: { host: string }) {
  return (
    <Toolbar>
      <ButtonLink icon={History} href={paths.history({ tab: 'moment', host })}>
        Time machine
      </ButtonLink>
      <ButtonLink icon={Columns2} href={paths.history({ tab: 'compare', host })}>
        Compare
      </ButtonLink>
      <ButtonLink icon={ListFilter} href={paths.history({ host })}>
        Filter and export
      </ButtonLink>
    </Toolbar>
  );
}
