import { ConfigurationsPage } from '@/components/configurations/configurations-page';

export const metadata = { title: 'Configurations' };

export default function Route() {
  return <ConfigurationsPage />;
}
