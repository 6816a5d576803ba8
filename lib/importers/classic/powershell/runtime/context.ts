import type { ModuleImport } from '@/lib/importers/classic/mapping/modules';
import type { ClassicNode, Copy } from '@/lib/importers/classic/model';
import type { Block } from '@/lib/importers/classic/powershell/syntax/tree';
import type { Location } from '@/lib/importers/classic/result';
import type { Session } from '@/lib/importers/classic/session';
import type { Deferred, Text } from '@/lib/importers/classic/values/deferred';
import type { Table } from '@/lib/importers/classic/values/table';
import type { Value } from '@/lib/importers/classic/values/value';
import type { Definition, Scope } from './scope';

/** Where a statement's output goes. Undefined when nothing uses it. */
export type Output = Value[] | undefined;

/** One evaluation of a script, with the files that it brings in. */
export interface Run {
  /** From `--data`. */
  data: Table | undefined;
  /** In lower case. Reading any other variable means that the caller's session supplied it. */
  assignedNames: Set<string>;
  scriptParameters: Set<string>;
  configurations: Definition[];
  used: Set<Block>;
  /** How many statements could not be evaluated so far. */
  skipped: number;
}

/** One call of a configuration from outside any other. */
export interface Compilation {
  name: string;
  at: Location;
  /** The script never calls it, so its parameters have only their defaults. */
  uncalled: boolean;
  nodes: Map<string, ClassicNode>;
  /** The entries of `AllNodes`, by name in lower case. */
  entries: Map<string, Table>;
}

/** What the composite instances around a resource give to it. */
export interface Enclosure {
  idSuffix: string;
  nameSuffix: Text;
  ids: string[];
  dependsOn: string[];
  runAs: Value | undefined;
}

export interface Context {
  session: Session;
  run: Run;
  file: string;
  scope: Scope;
  depth: number;
  imports: ModuleImport[];
  /** The configurations that are being evaluated, outermost first. */
  within: Block[];
  compilation?: Compilation;
  nodeName?: string;
  enclosure?: Enclosure;
  /** Resources declared here apply only where this holds. */
  condition?: Deferred;
  copy?: Copy;
}

export function locate({ file }: Context, { line }: { line: number }): Location {
  return { file, line };
}

/** The context of something that is called, so that endless recursion meets a limit. */
export function deeper(context: Context, changes: Partial<Context>): Context {
  context.session.budget.checkDepth(context.depth + 1);
  return { ...context, ...changes, depth: context.depth + 1 };
}
