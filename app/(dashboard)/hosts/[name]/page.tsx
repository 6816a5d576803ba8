import { nameOf, type NamedRoute } from '@/app/(dashboard)/named-route';
import { HostPage } from '@/components/hosts/host-page';

export const generateMetadata = async (route: NamedRoute) => ({ title: await nameOf(route) });

export default async function Route(route: NamedRoute) {
  const name = await nameOf(route);
  return <HostPage key={name} name={name} />;
}
