import { NewConfigurationPage } from '@/components/configurations/new-configuration-page';

export const metadata = { title: 'New configuration' };

export default function Route() {
  return <NewConfigurationPage />;
}
