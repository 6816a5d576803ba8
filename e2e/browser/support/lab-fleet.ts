import { stringify } from 'yaml';
import { startHost, type LabHost } from '@/e2e/lab';
import { operating } from './operating';
import { startSite } from './site';

export type LabFleet = Awaited<ReturnType<typeof startLabFleet>>;

export const documentOf = (...resources: object[]) =>
  stringify({ $schema: 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json', resources });

export const file = (name: string, properties: object) => ({
  name,
  type: 'Mooring/File',
  properties,
});

/** A server that manages two real hosts, `one` and `two`. */
export async function startLabFleet() {
  const [site, one, two] = await Promise.all([
    startSite(),
    startHost({ name: 'one', engine: true }),
    startHost({ name: 'two', engine: true }),
  ]);
  const { api } = site;

  async function add({ name, address, fingerprint, privateKey }: LabHost) {
    const credential = { kind: 'key', privateKey } as const;
    await api.hosts.create({ name, address, fingerprint, credential, user: 'root' });
  }
  await Promise.all([add(one), add(two)]);

  async function stop() {
    await Promise.all([site.stop(), one.stop(), two.stop()]);
  }

  return { ...site, one, two, ...operating(api), stop };
}
