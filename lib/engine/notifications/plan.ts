import { orderByDependencies } from '@/lib/engine/document/order';
import type { RefreshAction } from '@/lib/engine/resources/builtin';
import { ALL_DEFINITIONS, findDefinition } from '@/lib/engine/schema/catalog';
import { isObject, type ValueObject, valueAt } from '@/lib/engine/values/value';

export interface Notice<Target> {
  target: Target;
  action: RefreshAction;
}

interface Linked<Node> {
  dependencies: Node[];
  notifies: Notice<Node>[];
}

/** `metadata.Mooring.notify`, which the document's schema has checked, in its long form. */
export function writtenNotices(metadata: ValueObject = {}) {
  const written = valueAt(metadata, ['Mooring', 'notify']);
  return (Array.isArray(written) ? written : []).map((item) => {
    const { resource, action } = isObject(item) ? item : { resource: item, action: undefined };
    return { resource: String(resource), action: typeof action === 'string' ? action : undefined };
  });
}

export function noticeFor<Target extends { type: string }>(
  target: Target,
  asked: string | undefined,
): Notice<Target> {
  const actions = findDefinition(target.type)?.refreshActions ?? [];
  const action = actions.find((it) => asked === undefined || it === asked);
  if (action) return { target, action };
  if (actions.length > 0)
    throw new Error(`${target.type} can ${actions.join(' or ')}, but not ${asked}.`);
  const able = ALL_DEFINITIONS.filter((it) => it.refreshActions).map(({ type }) => type);
  throw new Error(`${target.type} cannot be notified. These can: ${able.join(', ')}.`);
}

interface Vertex<Node> {
  node: Node;
  dependencies: Vertex<Node>[];
}

function verticesOf<Node>(nodes: Node[], edgesOf: (node: Node) => Node[]) {
  const vertices = new Map<Node, Vertex<Node>>(
    nodes.map((node) => [node, { node, dependencies: [] }]),
  );
  for (const vertex of vertices.values()) {
    vertex.dependencies = edgesOf(vertex.node).flatMap((node) => vertices.get(node) ?? []);
  }
  return vertices;
}

function reaches<Node>(from: Vertex<Node>, to: Vertex<Node>): boolean {
  const seen = new Set([from]);
  for (const vertex of seen) vertex.dependencies.forEach((next) => seen.add(next));
  return seen.has(to);
}

/** Moves what has to wait back, and nothing forward: a file may need the user declared above it. */
function postponing<Node>(vertices: Vertex<Node>[]): Node[] {
  const placed = new Set<Vertex<Node>>();
  const waitingFor = new Map<Vertex<Node>, Vertex<Node>[]>();
  for (const vertex of vertices) {
    const queue = [vertex];
    for (const next of queue) {
      const missing = next.dependencies.find((dependency) => !placed.has(dependency));
      if (missing) {
        waitingFor.set(missing, [...(waitingFor.get(missing) ?? []), next]);
        continue;
      }
      placed.add(next);
      queue.push(...(waitingFor.get(next) ?? []));
    }
  }
  return [...placed].map(({ node }) => node);
}

/**
 * Puts each notified instance after those that notify it, so that a service starts with its new
 * settings. Where `dependsOn` says the opposite, it wins, and only the refresh waits.
 */
export function orderForNotices<Node extends Linked<Node>>(
  nodes: Node[],
): { order: Node[]; cycle?: Node[] } {
  if (nodes.every(({ notifies }) => notifies.length === 0)) return { order: nodes };
  const notified = verticesOf(nodes, (node) => node.notifies.map(({ target }) => target));
  const { cycle } = orderByDependencies([...notified.values()]);
  if (cycle) return { order: nodes, cycle: cycle.map(({ node }) => node) };

  const vertices = verticesOf(nodes, (node) => node.dependencies);
  for (const notifier of vertices.values()) {
    for (const { target } of notifier.node.notifies) {
      const later = vertices.get(target);
      if (later && !reaches(notifier, later)) later.dependencies.push(notifier);
    }
  }
  return { order: postponing([...vertices.values()]) };
}
