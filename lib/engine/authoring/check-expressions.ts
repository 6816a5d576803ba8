import { attempt, type Document } from '@/lib/engine/document/document-scope';
import type { Finding } from '@/lib/engine/document/findings';
import { resolveCall } from '@/lib/engine/expressions/evaluate';
import { at } from '@/lib/engine/expressions/evaluate-data';
import {
  type Call,
  type Expression,
  isExpression,
  parseExpression,
} from '@/lib/engine/expressions/parse';
import type { Scope } from '@/lib/engine/expressions/scope';
import { didYouMean } from '@/lib/engine/text/suggest';
import { mapMembers, type Path, type Value } from '@/lib/engine/values/value';

function* callsIn(expression: Expression): Generator<Call> {
  if (expression.kind !== 'call') return;
  yield expression;
  for (const inner of [...expression.args, ...expression.accessors]) yield* callsIn(inner);
}

/** Finds what is wrong with expressions whatever their values, so also where those are unknown. */
export class ExpressionChecker {
  readonly findings: Finding[] = [];
  readonly parametersRead = new Set<string>();

  constructor(
    private readonly document: Document,
    private readonly scope: Scope,
  ) {}

  /** Checks every string in `value`. Inside a user function, names are not the document's. */
  check(value: Value | undefined, path: Path, isInFunction = false): void {
    if (typeof value !== 'string') {
      mapMembers(value ?? null, (member, key) => {
        this.check(member, [...path, key], isInFunction);
        return member;
      });
    } else if (isExpression(value)) {
      attempt(this.findings, () => at(path, () => this.checkExpression(value, isInFunction)));
    }
  }

  private checkExpression(text: string, isInFunction: boolean): void {
    for (const call of callsIn(parseExpression(text, this.scope.limits.nestingDepth))) {
      resolveCall(call, this.scope);
      const [first] = call.args;
      if (isInFunction || first?.kind !== 'literal' || typeof first.value !== 'string') continue;
      if (call.name === 'parameters') this.parametersRead.add(first.value);
      if (call.name === 'parameters' || call.name === 'variables') {
        this.checkDeclared(call.name, first.value);
      }
    }
  }

  private checkDeclared(section: 'parameters' | 'variables', name: string): void {
    const declared = this.document[section] ?? {};
    if (Object.hasOwn(declared, name)) return;
    const hint = didYouMean(name, Object.keys(declared));
    throw new Error(`${section}(): the document has no ${section.slice(0, -1)} "${name}".${hint}`);
  }
}
