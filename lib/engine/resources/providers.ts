import type { JsonObject } from '@/lib/engine/json/values';
import type { Provider } from './builtin';

/** Each built-in's `provider.ts` exports `provider`. A run loads only the ones that it uses. */
const PROVIDERS: Record<string, () => Promise<{ provider: Provider<unknown> }>> = {
  // Files
  'Mooring/Directory': () => import('./directory/provider'),
  'Mooring/File': () => import('./file/provider'),
  'Mooring/FileLine': () => import('./file-line/provider'),
  'Mooring/Link': () => import('./link/provider'),
  'Mooring/Archive': () => import('./archive/provider'),
  'Mooring/AuthorizedKey': () => import('./authorized-key/provider'),
  'Mooring/Cron': () => import('./cron/provider'),
  'Mooring/Environment': () => import('./environment/provider'),
  'Mooring/Settings': () => import('./settings/provider'),

  // The system
  'Mooring/Firewall': () => import('./firewall/provider'),
  'Mooring/Group': () => import('./group/provider'),
  'Mooring/Hostname': () => import('./hostname/provider'),
  'Mooring/Log': () => import('./log/provider'),
  'Mooring/Package': () => import('./package/provider'),
  'Mooring/Process': () => import('./process/provider'),
  'Mooring/Script': () => import('./script/provider'),
  'Mooring/Service': () => import('./service/provider'),
  'Mooring/Sysctl': () => import('./sysctl/provider'),
  'Mooring/User': () => import('./user/provider'),
};

/** `type` is spelt as in the definition. The caller validates properties against its schema. */
export async function loadProvider(type: string): Promise<Provider<JsonObject>> {
  const load = PROVIDERS[type];
  if (!load) throw new Error(`${type} is not a built-in resource.`);
  return (await load()).provider as Provider<JsonObject>;
}
