import { DEFAULT_PORT } from './fields';
import { quoted, type Problems } from './problems';
import type { DraftHost, Hop } from './types';

const MAX_CHAIN = 16;

const endpointOf = (address: string, port = DEFAULT_PORT) => `${address.toLowerCase()} ${port}`;

/** Turns hops into names of hosts, adding the jump hosts that the inventory does not list. */
export function linkJumpHosts(listed: DraftHost[], problems: Problems): DraftHost[] {
  const byName = new Map(listed.map((host) => [host.name, host]));
  const byEndpoint = new Map(listed.map((host) => [endpointOf(host.address, host.port), host]));
  const added = new Map<string, DraftHost>();

  function findListed(hop: Hop, previous?: DraftHost): DraftHost | undefined {
    const host = byName.get(hop.name) ?? byEndpoint.get(endpointOf(hop.address, hop.port));
    if (!host || host.port !== (hop.port ?? host.port)) return undefined;
    if (!previous) return host;
    // Later hops of a chain are reached through the one before, whatever they say themselves.
    const own = host.hops?.at(-1);
    return own?.name === previous.name || own?.address === previous.address ? host : undefined;
  }

  function add(hop: Hop, user: DraftHost, previous?: DraftHost): DraftHost {
    const { address, port = DEFAULT_PORT } = hop;
    const id = JSON.stringify([address, port, hop.user, previous?.name]);
    const known = added.get(id);
    if (known) return known;
    let name = hop.name;
    for (let count = 2; byName.has(name); count++) name = `${hop.name}-${count}`;
    const { file, line } = user;
    const jump = previous?.name;
    const host = {
      name,
      address,
      port,
      user: hop.user,
      keyFile: user.keyFile,
      tags: [],
      variables: {},
      jump,
      file,
      line,
    };
    problems.warn(
      user,
      `${quoted(name)} is added as a host, because others are reached through it.`,
    );
    added.set(id, host);
    byName.set(name, host);
    return host;
  }

  for (const host of listed) {
    let previous: DraftHost | undefined;
    for (const hop of host.hops ?? []) {
      const next = findListed(hop, previous) ?? add(hop, host, previous);
      // A setting for all hosts also falls on the bastion itself.
      if (next === host) break;
      if (hop.user && next.user && hop.user !== next.user) {
        problems.warn(
          host,
          `The jump host ${quoted(next.name)} is used as ${next.user}, not ${hop.user}.`,
        );
      }
      next.user ??= hop.user;
      previous = next;
    }
    host.jump ??= previous?.name;
  }
  return [...listed, ...added.values()];
}

/** Keeps the order, except that a jump host comes before the hosts behind it. */
export function jumpHostsFirst(hosts: DraftHost[], problems: Problems): DraftHost[] {
  const byName = new Map(hosts.map((host) => [host.name, host]));
  const ordered = new Set<DraftHost>();
  for (const host of hosts) {
    const chain = [host];
    let next = byName.get(host.jump ?? '');
    while (next && !chain.includes(next) && chain.length <= MAX_CHAIN) {
      chain.push(next);
      next = byName.get(next.jump ?? '');
    }
    if (next) {
      const route = [...chain, next].map(({ name }) => name).join(' → ');
      const fault = chain.includes(next) ? 'form a circle' : `are more than ${MAX_CHAIN}`;
      problems.error(host, `The jump hosts ${fault}: ${route}.`);
    }
    for (const link of chain.reverse()) ordered.add(link);
  }
  return [...ordered];
}
