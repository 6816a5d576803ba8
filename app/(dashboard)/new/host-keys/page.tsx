import { HostKeysPage } from '@/components/inventory/host-keys-page';

export const metadata = { title: 'Confirm host keys' };

export default function Route() {
  return <HostKeysPage />;
}
