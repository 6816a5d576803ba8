import { ReportPage } from '@/components/report/report-page';

export const metadata = { title: 'Compliance report' };

export default function Route() {
  return <ReportPage />;
}
