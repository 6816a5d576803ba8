import {
  Activity,
  Boxes,
  FileCode,
  GitCompareArrows,
  History,
  LayoutDashboard,
  Server,
  Settings,
} from 'lucide-react';
import { paths } from './paths';

export const SECTIONS = [
  { label: 'Overview', href: paths.overview(), icon: LayoutDashboard },
  { label: 'Drift', href: paths.drift(), icon: GitCompareArrows },
  { label: 'Hosts', href: paths.hosts(), icon: Server, form: paths.newHost() },
  {
    label: 'Configurations',
    href: paths.configurations(),
    icon: FileCode,
    form: paths.newConfiguration(),
  },
  { label: 'Runs', href: paths.runs(), icon: Activity },
  { label: 'History', href: paths.history(), icon: History },
  { label: 'Resources', href: paths.resources(), icon: Boxes },
  { label: 'Settings', href: paths.settings(), icon: Settings },
];

export const sectionOf = (pathname: string) =>
  SECTIONS.find(
    ({ href, form }) => `${pathname}/`.startsWith(`${href}/`) || [href, form].includes(pathname),
  );
