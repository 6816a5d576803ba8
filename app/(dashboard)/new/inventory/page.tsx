import { ImportPage } from '@/components/inventory/import-page';

export const metadata = { title: 'Import hosts' };

export default function Route() {
  return <ImportPage />;
}
