import { AddHostPage } from '@/components/hosts/add-host-page';

export const metadata = { title: 'Add host' };

export default function Route() {
  return <AddHostPage />;
}
