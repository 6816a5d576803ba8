import { HostsPage } from '@/components/hosts/hosts-page';

export const metadata = { title: 'Hosts' };

export default function Route() {
  return <HostsPage />;
}
