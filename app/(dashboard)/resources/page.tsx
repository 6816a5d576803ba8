import { ResourcesPage } from '@/components/resources/resources-page';

export const metadata = { title: 'Resources' };

export default function Route() {
  return <ResourcesPage />;
}
