import { asDataType } from '@/lib/engine/document/data-types';
import { limitMessage } from '@/lib/engine/document/findings';
import type { UserFunctionDefinition } from '@/lib/engine/document/types';
import { messageOf } from '@/lib/engine/text/errors';
import { didYouMean } from '@/lib/engine/text/suggest';
import { reveal } from '@/lib/engine/values/convert';
import { holdsSecure, measure } from '@/lib/engine/values/measure';
import {
  describeKind,
  integerOf,
  isObject,
  kindOf,
  memberOf,
  Secure,
  type Value,
} from '@/lib/engine/values/value';
import { arityOf, FUNCTIONS } from './functions';
import type { FunctionDefinition, Lambda } from './functions/define';
import { type Call, type Expression, isExpression, parseExpression } from './parse';
import { isInterruption, type Scope } from './scope';

/** Work is counted in bytes produced, and may reach this many times the size of a document. */
const WORK_FACTOR = 4;
const WORK_PER_CALL = 200;

/** Its message is complete, so the calls around it pass it on unchanged. */
class CallError extends Error {}

function checkArity(name: string, given: number, [fewest, most]: [number, number]): void {
  if (given >= fewest && given <= most) return;
  let count = fewest === most ? `${fewest}` : `${fewest} to ${most}`;
  if (most === Infinity) count = `at least ${fewest}`;
  const noun = /(^|least )1$/.test(count) ? 'argument' : 'arguments';
  throw new CallError(`${name}() takes ${count} ${noun}, not ${given}.`);
}

/** Finds the function that a call names, and checks the number of arguments. */
export function resolveCall(
  { name, args }: Call,
  { functions }: Scope,
): FunctionDefinition | UserFunctionDefinition {
  const found = FUNCTIONS.get(name) ?? functions?.get(name);
  if (!found) {
    const known = [...FUNCTIONS.keys(), ...(functions?.keys() ?? [])];
    throw new CallError(`Unknown function ${name}().${didYouMean(name, known)}`);
  }
  if ('call' in found) {
    checkArity(name, args.length, arityOf(found));
  } else {
    const count = found.parameters?.length ?? 0;
    checkArity(name, args.length, [count, count]);
  }
  return found;
}

function access(container: Value, accessor: Value): Value {
  if (accessor instanceof Secure) return Secure.of(access(container, accessor.value));
  if (container instanceof Secure) {
    // dsc holds a secure value as an object with one of these keys.
    const isWrapper = accessor === 'secureString' || accessor === 'secureObject';
    return isWrapper ? container : Secure.of(access(container.value, accessor));
  }
  const index = integerOf(accessor);
  const key = typeof accessor === 'string' ? accessor : Number(index);
  const member = memberOf(container, key);
  if (member !== undefined) return member;
  if (isObject(container) && typeof key === 'string') {
    const hint = didYouMean(key, Object.keys(container));
    throw new CallError(`The object has no property "${key}".${hint}`);
  }
  if (Array.isArray(container) && index !== undefined) {
    throw new CallError(`Index ${index} is outside the array, of length ${container.length}.`);
  }
  const [what, how] = [container, accessor].map((value) => describeKind(kindOf(value)));
  throw new CallError(`Cannot index ${what} with ${how}.`);
}

class Evaluation {
  private work = 0;

  text(text: string, scope: Scope): Value {
    if (!isExpression(text)) return text.startsWith('[[') ? text.slice(1) : text;
    return this.evaluate(parseExpression(text, scope.limits.nestingDepth), scope);
  }

  private evaluate(expression: Expression, scope: Scope): Value {
    if (expression.kind === 'literal') return expression.value;
    const target = resolveCall(expression, scope);
    let value: Value;
    try {
      value =
        'call' in target
          ? this.callBuiltin(target, expression.args, scope)
          : this.callUserFunction(target, expression.args, scope);
    } catch (error) {
      if (error instanceof CallError || isInterruption(error)) throw error;
      throw new CallError(`${expression.name}(): ${messageOf(error).replace(/[^.?]$/, '$&.')}`);
    }
    this.account(value, 'call' in target && target.shallow === true, scope);
    return expression.accessors.reduce(
      (container, accessor) => access(container, this.evaluate(accessor, scope)),
      value,
    );
  }

  /** Keeps a short expression from using up the host's memory or time. */
  private account(result: Value, isShared: boolean, { limits }: Scope): void {
    const { size, depth } = measure(result);
    this.work += WORK_PER_CALL + (isShared ? 0 : size);
    if (size > limits.documentBytes || this.work > limits.documentBytes * WORK_FACTOR) {
      throw new CallError(limitMessage('The expression produces too much data', 'documentBytes'));
    }
    if (depth > limits.nestingDepth) {
      throw new CallError(limitMessage('The result is nested too deeply', 'nestingDepth'));
    }
  }

  private callBuiltin(definition: FunctionDefinition, args: Expression[], scope: Scope): Value {
    let isTainted = false;
    const values = args.map((argument, index) => {
      const parameter = definition.takes[index] ?? definition.rest;
      if (!parameter) return undefined;
      if (parameter.kinds.includes('lambda')) return this.lambda(argument, scope);

      const value = this.evaluate(argument, scope);
      if (!parameter.kinds.includes(kindOf(value))) {
        const wanted = parameter.kinds.map(describeKind).join(' or ');
        throw new Error(
          `argument ${index + 1} must be ${wanted}, not ${describeKind(kindOf(value))}`,
        );
      }
      const readsSecret = definition.shallow ? value instanceof Secure : holdsSecure(value);
      if (parameter.placed || !readsSecret) return parameter.read(value);
      isTainted = true;
      return parameter.read(reveal(value));
    });
    const result = definition.call(values, scope);
    return isTainted ? Secure.of(result) : result;
  }

  private lambda(expression: Expression, scope: Scope): Lambda {
    const isLambda = expression.kind === 'call' && expression.name === 'lambda';
    const parts = isLambda ? expression.args : [];
    const body = parts.at(-1);
    const names = parts.slice(0, -1).map((part) => part.kind === 'literal' && part.value);
    const [itemName, indexName] = names;
    const areNames = names.length <= 2 && names.every((name) => typeof name === 'string');
    if (body?.kind !== 'call' || itemName === undefined || !areNames) {
      throw new Error("the last argument must be a lambda, such as lambda('item', call())");
    }
    return (item, index) => {
      const lambdaVariables = new Map(scope.lambdaVariables).set(String(itemName), item);
      if (indexName !== undefined) lambdaVariables.set(String(indexName), index);
      return this.evaluate(body, { ...scope, lambdaVariables });
    };
  }

  private callUserFunction(
    target: UserFunctionDefinition,
    args: Expression[],
    scope: Scope,
  ): Value {
    const values = args.map((argument) => this.evaluate(argument, scope));
    const given = new Map(
      target.parameters?.map(({ name, type }, index) => [
        name,
        asDataType(values[index] ?? null, type, `the argument "${name}"`),
      ]),
    );
    const parameter = (name: string) => {
      const value = given.get(name);
      if (value === undefined) throw new Error(`the function has no parameter "${name}"`);
      return value;
    };
    const { value, type } = target.output;
    const result = this.text(value, { limits: scope.limits, host: scope.host, parameter });
    return asDataType(result, type, 'the result');
  }
}

/** The value of a string in a document: the string itself, unless it starts with `[`. */
export function evaluateText(text: string, scope: Scope): Value {
  return text.startsWith('[') ? new Evaluation().text(text, scope) : text;
}
