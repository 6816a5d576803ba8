/** The syntax of PowerShell, with the keywords that DSC adds inside a configuration. */
export type Syntax = Expression | Statement;

type Kind<Name extends string, Fields> = { kind: Name; line: number } & Fields;

export type Expression =
  | Kind<'literal', { value: string | number }>
  | Kind<'template', { parts: (string | Expression)[] }>
  | Kind<'variable', { name: string; scope: string | undefined }>
  | Kind<'list', { items: Expression[] }>
  | Kind<'parentheses', { inner: Syntax }>
  | Kind<'subexpression', { body: Syntax[]; asArray: boolean }>
  | Kind<'hashtable', { entries: Entry[] }>
  | Kind<'block', { block: Block }>
  | Kind<'type', { name: string }>
  | Kind<'cast', { type: string; operand: Expression }>
  | Kind<'unary', { operator: string; operand: Expression }>
  | Kind<'increment', { target: Expression; by: number; postfix: boolean }>
  | Kind<'binary', { operator: string; left: Expression; right: Expression }>
  | Kind<'member', { target: Expression; name: Expression; isStatic: boolean }>
  | Kind<'method', { target: Expression; name: Expression; isStatic: boolean; args: Expression[] }>
  | Kind<'index', { target: Expression; index: Syntax }>;

export type Statement =
  | Kind<'pipeline', { source: Syntax | undefined; commands: Command[] }>
  | Kind<'assignment', { target: Expression; operator: string; value: Syntax }>
  | Kind<'if', { test: Syntax; then: Syntax[]; otherwise: Syntax[] }>
  | Kind<'foreach', { label?: string; variable: string; items: Syntax; body: Syntax[] }>
  | Kind<'loop', Loop>
  | Kind<'switch', { label?: string; flags: string[]; subject: Syntax; clauses: Clause[] }>
  | Kind<'try', { body: Syntax[]; handlers: Syntax[]; cleanup: Syntax[] }>
  | Kind<'flow', { word: FlowWord; value: Syntax | undefined }>
  | Kind<'function', { name: string; block: Block }>
  | Kind<'configuration', { name: Expression; block: Block; isMeta: boolean }>
  | Kind<'node', { names: Expression; body: Syntax[] }>
  | Kind<'resource', { type: string; name: Expression | undefined; entries: Entry[] }>
  | Kind<'declaration', { word: string }>;

export type SyntaxOf<Name extends Syntax['kind']> = Extract<Syntax, { kind: Name }>;

export type FlowWord = 'return' | 'break' | 'continue' | 'throw' | 'exit';

interface Loop {
  label?: string;
  start?: Syntax;
  test?: Syntax;
  step?: Syntax;
  body: Syntax[];
  /** A `do` loop runs once before its first test. */
  ending?: 'while' | 'until';
}

export interface Clause {
  /** Undefined for `default`. */
  test: Expression | undefined;
  body: Syntax[];
}

export interface Entry {
  line: number;
  key: Expression;
  value: Syntax;
}

export interface Command {
  kind: 'command';
  line: number;
  name: Expression;
  /** Run with `.`, in the scope of its caller. */
  dotted: boolean;
  args: Argument[];
  /** Its output is sent to a file or to `$null`. */
  redirected: boolean;
}

/** `-Name`, `-Name:value`, `value` or `@value`. */
export interface Argument {
  name?: string;
  value?: Expression;
  splat?: boolean;
}

export interface Parameter {
  line: number;
  name: string;
  type: string | undefined;
  mandatory: boolean;
  fromPipeline: boolean;
  aliases: string[];
  /** From `ValidateSet`. */
  allowed: string[];
  initial: Expression | undefined;
}

export interface Block {
  /** As written, without the braces. */
  text: string;
  parameters: Parameter[];
  begin: Syntax[];
  process: Syntax[] | undefined;
  body: Syntax[];
  /** Why the text could not be parsed. That matters only if the block is ever run. */
  fault?: { message: string; line: number | undefined };
}

/** Every piece of syntax in a tree, outermost first, without looking inside the `opaque` kinds. */
export function descendants(tree: unknown, opaque: Syntax['kind'][] = []): (Syntax | Command)[] {
  const found: (Syntax | Command)[] = [];
  const pending = [tree];
  for (const item of pending) {
    if (typeof item !== 'object' || item === null) continue;
    if ('kind' in item) {
      found.push(item as Syntax | Command);
      if (opaque.some((kind) => kind === item.kind)) continue;
    }
    for (const child of Object.values(item)) pending.push(child);
  }
  return found;
}

/** The text of a bare word or plain string. */
export function literalText(syntax: Syntax | undefined): string | undefined {
  return syntax?.kind === 'literal' ? String(syntax.value) : undefined;
}
