import {
  Graph,
  layout,
  type EdgeLabel,
  type GraphLabel,
  type NodeLabel,
  type Point,
} from '@dagrejs/dagre';
import type { Analysis } from '@/lib/api/types';

export type Instance = Analysis['instances'][number];

export const NODE = { width: 184, height: 48 };

export interface Dependency {
  /** Runs first. */
  from: string;
  to: string;
  /** From a member to its group, which ends when its members have. */
  isMembership: boolean;
}

export const keyOf = ({ parents, type, name }: Pick<Instance, 'parents' | 'type' | 'name'>) =>
  JSON.stringify([parents, type.toLowerCase(), name]);

export function dependenciesOf(instances: Instance[]): Dependency[] {
  const keys = new Set(instances.map(keyOf));
  const byPath = new Map(
    instances.map((one) => [JSON.stringify([...one.parents, one.name]), keyOf(one)]),
  );
  return instances.flatMap((instance) => {
    const { parents, dependsOn } = instance;
    const own = keyOf(instance);
    const needs = [...new Set(dependsOn.map((needed) => keyOf({ ...needed, parents })))]
      .filter((key) => keys.has(key))
      .map((from) => ({ from, to: own, isMembership: false }));
    const group = byPath.get(JSON.stringify(parents));
    return group ? [...needs, { from: own, to: group, isMembership: true }] : needs;
  });
}

/** A smooth line through the points, level at each of them. */
function curveThrough(points: Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const previous = points[index - 1];
      if (!previous) return `M${x},${y}`;
      const middle = (previous.x + x) / 2;
      return `C${middle},${previous.y} ${middle},${y} ${x},${y}`;
    })
    .join('');
}

/** Places instances from left to right in the order in which they run. */
export function layOut(instances: Instance[], dependencies: Dependency[]) {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'LR', nodesep: 14, ranksep: 64, marginx: 16, marginy: 16 });
  instances.forEach((instance) => graph.setNode(keyOf(instance), { ...NODE }));
  dependencies.forEach(({ from, to }) => graph.setEdge(from, to, {}));
  layout(graph);

  const side = (key: string, direction: 1 | -1): Point => {
    const { x = 0, y = 0 } = graph.node(key);
    return { x: x + (direction * NODE.width) / 2, y };
  };
  return {
    width: graph.graph().width ?? 0,
    height: graph.graph().height ?? 0,
    nodes: instances.map((instance) => {
      const { x, y } = side(keyOf(instance), -1);
      return { instance, left: x, top: y - NODE.height / 2 };
    }),
    edges: dependencies.map((dependency) => {
      const { from, to } = dependency;
      // Every second bend lies in a column of nodes, where the line must keep to its own lane.
      const bends = (graph.edge(from, to).points ?? [])
        .slice(2, -2)
        .filter((_, at) => at % 2 === 0);
      const lanes = bends.flatMap(({ x, y }) =>
        [-1, 1].map((end) => ({ x: x + (end * NODE.width) / 2, y })),
      );
      return { ...dependency, path: curveThrough([side(from, 1), ...lanes, side(to, -1)]) };
    }),
  };
}
