import { CannotEvaluate } from '@/lib/importers/classic/errors';
import { type ClassicNode, LOCALHOST } from '@/lib/importers/classic/model';
import { type Context, deeper, locate } from '@/lib/importers/classic/powershell/runtime/context';
import { toText } from '@/lib/importers/classic/powershell/runtime/convert';
import { evaluate } from '@/lib/importers/classic/powershell/runtime/evaluate';
import { runUntilReturn } from '@/lib/importers/classic/powershell/runtime/invoke';
import { Scope } from '@/lib/importers/classic/powershell/runtime/scope';
import type { SyntaxOf } from '@/lib/importers/classic/powershell/syntax/tree';
import { Deferred, labelOf, type Text } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { listOf, Unknown } from '@/lib/importers/classic/values/value';
import { nodeNameOf } from './data';

/** The node that declarations here belong to. Outside any `Node` block that is localhost. */
export function currentNode({ compilation, nodeName = LOCALHOST }: Context): ClassicNode {
  if (!compilation) throw new CannotEvaluate('A resource must be inside a Configuration block.');
  const { at, name: configuration, nodes } = compilation;
  const node = nodes.get(nodeName.toLowerCase()) ?? {
    at,
    name: nodeName,
    configuration,
    instances: [],
  };
  nodes.set(nodeName.toLowerCase(), node);
  return node;
}

function namesOf(statement: SyntaxOf<'node'>, context: Context): Text[] {
  const { session, compilation } = context;
  const at = locate(context, statement);
  const items = listOf(evaluate(statement.names, context)).flat();
  if (items.some((item) => item instanceof Table)) {
    throw new CannotEvaluate('Node takes names, not entries of AllNodes. Add .NodeName.');
  }
  const texts = items.map((item) => toText(item, session)).filter((text) => text !== '');
  const names = [...new Map(texts.map((text) => [labelOf(text).toLowerCase(), text])).values()];
  const open = names.flatMap((name) => (name instanceof Deferred ? name.calls() : []));
  let parameter = open.find((call) => call.parameterName)?.parameterName;
  if (names.length === 0 && statement.names.kind === 'variable') {
    if (!compilation?.uncalled) {
      session.warn(at, `$${statement.names.name} names no node, so this block is not imported.`);
      return [];
    }
    parameter = statement.names.name;
    names.push(LOCALHOST);
  }
  if (parameter) {
    const remedy = `Name it with --param ${parameter}=NAME, or choose hosts when you assign it.`;
    session.warn(
      at,
      `The node is named by $${parameter}, so it is imported as localhost. ${remedy}`,
    );
  }
  return names;
}

/** Without the data that the script was written for, what it reads of `$Node` is unknown. */
function bareEntry(name: Text, { scope }: Context): Table {
  const allNodes = scope.find('AllNodes')?.value;
  return new NodeEntry(name, allNodes instanceof Unknown ? allNodes : undefined);
}

class NodeEntry extends Table {
  constructor(
    name: Text,
    private readonly missing: Unknown | undefined,
  ) {
    super([['NodeName', name]]);
  }

  override get(key: string) {
    return this.has(key) ? super.get(key) : this.missing;
  }
}

export function runNode(statement: SyntaxOf<'node'>, context: Context): void {
  const names = namesOf(statement, context);
  if (context.nodeName !== undefined) {
    // A composite may have a Node block of its own, for the node that it is used on.
    const here = [context.nodeName.toLowerCase(), LOCALHOST];
    if (names.some((name) => here.includes(nodeNameOf(name).toLowerCase()))) {
      return runUntilReturn(statement.body, context, undefined);
    }
    if (names.length === 0) return;
    throw new CannotEvaluate('This Node block is inside the block of another node. Move it out.');
  }
  const entryOf = (name: Text) =>
    context.compilation?.entries.get(labelOf(name).toLowerCase()) ?? bareEntry(name, context);
  const SelectedNodes = names.map(entryOf);
  names.forEach((NodeName, index) => {
    const scope = new Scope(context.scope, {
      Node: SelectedNodes[index] ?? null,
      NodeName,
      SelectedNodes,
    });
    const inner = deeper(context, { scope, nodeName: nodeNameOf(NodeName) });
    runUntilReturn(statement.body, inner, undefined);
  });
}
