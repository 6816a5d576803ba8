'use client';

import { FileText } from 'lucide-react';
import { paths } from '@/components/shell/paths';
import { ButtonLink } from '@/components/ui/button';
import { Page } from '@/components/ui/page';
import { Tabs } from '@/components/ui/tabs';
import { CompareTab } from './compare-tab';
import { EventsTab } from './events-tab';
import { FrequentTab } from './frequent-tab';
import { MomentTab } from './moment-tab';

const TABS = [
  { id: 'events', label: 'Events', content: <EventsTab /> },
  { id: 'frequent', label: 'Frequent drift', content: <FrequentTab /> },
  { id: 'moment', label: 'Time machine', content: <MomentTab /> },
  { id: 'compare', label: 'Compare', content: <CompareTab /> },
];

export function HistoryPage() {
  const report = (
    <ButtonLink icon={FileText} href={paths.report()}>
      Compliance report
    </ButtonLink>
  );
  return (
    <Page title="History" actions={report}>
      <Tabs label="History" tabs={TABS} />
    </Page>
  );
}
