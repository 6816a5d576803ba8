import { OverviewPage } from '@/components/overview/overview-page';

export const metadata = { title: 'Overview' };

export default function Route() {
  return <OverviewPage />;
}
