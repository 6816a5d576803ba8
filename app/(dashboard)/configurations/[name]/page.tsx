import { nameOf, type NamedRoute } from '@/app/(dashboard)/named-route';
import { ConfigurationPage } from '@/components/configurations/configuration-page';

export const generateMetadata = async (route: NamedRoute) => ({ title: await nameOf(route) });

export default async function Route(route: NamedRoute) {
  const name = await nameOf(route);
  return <ConfigurationPage key={name} name={name} />;
}
