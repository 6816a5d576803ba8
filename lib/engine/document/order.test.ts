import fc from 'fast-check';
import { expect, it } from 'vitest';
import { orderByDependencies } from './order';

type Node = { id: number; dependencies: Node[] };

const nodes = (count: number) =>
  Array.from({ length: count }, (_, id): Node => ({ id, dependencies: [] }));

it('puts every node after its dependencies, or shows a real cycle', () => {
  const edges = fc.array(fc.tuple(fc.nat(7), fc.nat(7)), { maxLength: 9 });
  const property = fc.property(edges, (pairs) => {
    const graph = nodes(8);
    for (const [from, to] of pairs) graph[from]!.dependencies.push(graph[to]!);
    const { order, cycle } = orderByDependencies(graph);
    expect(order.map(({ id }) => id).sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
    if (cycle) {
      expect(cycle.at(-1)).toBe(cycle[0]);
      expect(cycle.slice(1).every((node, at) => cycle[at]!.dependencies.includes(node))).toBe(true);
    } else {
      expect(
        pairs.every(([from, to]) => order.indexOf(graph[to]!) < order.indexOf(graph[from]!)),
      ).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('orders a chain of any length', () => {
  const chain = nodes(50_000);
  chain.slice(1).forEach((node, at) => chain[at]!.dependencies.push(node));
  expect(orderByDependencies(chain).order[0]?.id).toBe(49_999);
});
