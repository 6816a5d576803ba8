import { nameOf, type NamedRoute } from '@/app/(dashboard)/named-route';
import { RunPage } from '@/components/runs/run-page';

export const generateMetadata = async (route: NamedRoute) => ({
  title: `Run ${await nameOf(route)}`,
});

export default async function Route(route: NamedRoute) {
  const name = await nameOf(route);
  return <RunPage key={name} id={name} />;
}
