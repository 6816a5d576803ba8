import type { JsonObject } from '@/lib/engine/json/values';
import type { Transaction } from '@/lib/fleet/database/client';
import type { Environment, Host } from '@/lib/fleet/generated/client';
import { nameKey } from '@/lib/fleet/storage/text';
import type { Layer } from './layers';

export type SecretVersion = { id: number; name: string; version: number };

/** All that a host brings to any document. */
export interface HostData {
  /** The `facts` and `host` parameters. */
  gathered: Layer;
  /** Its environments, the furthest first, then its tags in alphabetical order. */
  inherited: Layer[];
  own: Layer;
  /** The nearest secret of each name. */
  secrets: SecretVersion[];
}

/** From the furthest ancestor down to the environment itself. */
export function environmentChain(all: Environment[], id: number | null): Environment[] {
  const environment = all.find((each) => each.id === id);
  return environment ? [...environmentChain(all, environment.parentId), environment] : [];
}

/** Reads what hosts share once, and gives the function that works out each host's data. */
export async function loadHostData(tx: Transaction): Promise<(host: Host) => HostData> {
  const environments = await tx.environment.findMany();
  const tags = await tx.tagVariables.findMany({ orderBy: { nameKey: 'asc' } });
  const secrets = await tx.secret.findMany({ omit: { sealed: true }, orderBy: { id: 'asc' } });

  const layer = (kind: Layer['source']['kind'], holder: { name: string; variables: unknown }) => ({
    source: { kind, name: holder.name },
    values: holder.variables as JsonObject,
  });

  return (host) => {
    const chain = environmentChain(environments, host.environmentId);
    const ownTags = host.tags.map(nameKey);
    const inScope = [null, ...chain.map(({ id }) => id)].flatMap((scope) =>
      secrets.filter(({ environmentId }) => environmentId === scope),
    );
    const { name, address, facts } = host;
    const itself = { name, address, tags: host.tags, environment: chain.at(-1)?.name ?? '' };
    return {
      gathered: layer('mooring', { name, variables: { facts, host: itself } }),
      inherited: [
        ...chain.map((environment) => layer('environment', environment)),
        ...tags.filter((tag) => ownTags.includes(tag.nameKey)).map((tag) => layer('tag', tag)),
      ],
      own: layer('host', host),
      secrets: [...new Map(inScope.map((secret) => [secret.name, secret])).values()],
    };
  };
}
