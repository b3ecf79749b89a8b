import { type Graph, type GraphNode, liveNodes } from "./graph.ts";

function isLeaf(node: GraphNode): boolean {
  return node.inputs.length === 0;
}

/** For each node, those that read it. The ones with the least work after them come first. */
function findReaders(nodes: readonly GraphNode[]): Map<GraphNode, GraphNode[]> {
  const readers = new Map(nodes.map((node): [GraphNode, GraphNode[]] => [node, []]));
  const heights = new Map<GraphNode, number>();
  for (const node of nodes.toReversed()) {
    const own = readers.get(node)!.sort((a, b) => heights.get(a)! - heights.get(b)!);
    heights.set(node, own.length === 0 ? 0 : heights.get(own.at(-1)!)! + 1);
    for (const input of node.inputs) readers.get(input.node)!.push(node);
  }
  return readers;
}

/**
 * The live nodes in an order that suits the cache: a value is read as soon as it can be, side branches first. So
 * an activation's slope is taken in the forward pass, and a weight is updated as its gradient arrives.
 */
export function schedule(graph: Graph): GraphNode[] {
  const nodes = liveNodes(graph);
  const readers = findReaders(nodes);
  const done = new Set(nodes.filter(isLeaf));
  for (const start of nodes) {
    const stack = [start];
    while (stack.length > 0) {
      const node = stack.pop()!;
      if (done.has(node)) continue;
      const missing = node.inputs.map((input) => input.node).filter((input) => !done.has(input));
      // What reads only the graph's inputs waits until it is needed.
      if (!missing.every((input) => input.inputs.every((view) => isLeaf(view.node)))) continue;
      for (const next of [...missing, node]) {
        done.add(next);
        stack.push(...readers.get(next)!.toReversed());
      }
    }
  }
  return [...done];
}
