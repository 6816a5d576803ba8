import { ImportPage } from '@/components/import/import-page';

export const metadata = { title: 'Import classic DSC' };

export default function Route() {
  return <ImportPage />;
}
