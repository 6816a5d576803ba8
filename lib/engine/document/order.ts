interface Ordered<Node> {
  /** Every node after all that it depends on, and otherwise in the given order. */
  order: Node[];
  /** The first cycle met, if any: each node depends on the next, and the last is the first. */
  cycle?: Node[];
}

/** A depth-first sort, without recursion so that a chain of any length fits. */
export function orderByDependencies<Node extends { dependencies: Node[] }>(
  nodes: Node[],
): Ordered<Node> {
  const result: Ordered<Node> = { order: [] };
  const states = new Map<Node, 'open' | 'placed'>();
  for (const start of nodes) {
    if (states.has(start)) continue;
    states.set(start, 'open');
    const trail = [{ node: start, next: 0 }];
    for (let step = trail.at(-1); step; step = trail.at(-1)) {
      const dependency = step.node.dependencies[step.next++];
      if (!dependency) {
        states.set(step.node, 'placed');
        result.order.push(step.node);
        trail.pop();
      } else if (!states.has(dependency)) {
        states.set(dependency, 'open');
        trail.push({ node: dependency, next: 0 });
      } else if (states.get(dependency) === 'open' && !result.cycle) {
        const path = trail.map(({ node }) => node);
        result.cycle = [...path.slice(path.indexOf(dependency)), dependency];
      }
    }
  }
  return result;
}
