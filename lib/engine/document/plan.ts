import { at, evaluateAt } from '@/lib/engine/expressions/evaluate-data';
import { percentDecode } from '@/lib/engine/expressions/functions/string';
import { type Scope, UnknownValue } from '@/lib/engine/expressions/scope';
import {
  type Notice,
  noticeFor,
  orderForNotices,
  writtenNotices,
} from '@/lib/engine/notifications/plan';
import { closest } from '@/lib/engine/text/suggest';
import { integerOf, type Path, Secure, type Value, valueAt } from '@/lib/engine/values/value';
import { attempt, type Document } from './document-scope';
import { type Finding, FindingsError, tooManyInstances } from './findings';
import { orderByDependencies } from './order';
import type { InstanceDefinition } from './types';

/** One instance, after `copy` has been expanded and its name worked out. */
export interface PlannedInstance {
  type: string;
  name: string;
  definition: InstanceDefinition<Value>;
  /** Where the definition is in its document. */
  path: Path;
  scope: Scope;
  dependencies: PlannedInstance[];
  notifies: Notice<PlannedInstance>[];
}

export interface Plan {
  /** In the order in which they run. */
  instances: PlannedInstance[];
  /** The instance that a `resourceId()` names. Throws when there is none. */
  find(id: string): PlannedInstance;
}

/** How many instances a configuration has so far, its groups included. */
export interface InstanceCount {
  total: number;
}

/** `Mooring/File "motd"` */
export function describeInstance({ type, name }: { type: string; name: string }): string {
  return `${type} "${name}"`;
}

const NOTIFY = ['metadata', 'Mooring', 'notify'];

const keyOf = (type: string, name: string) => `${type.toLowerCase()}:${name}`;

function plainText(written: string, scope: Scope, path: Path): string {
  const value = evaluateAt(written, scope, path);
  if (value instanceof Secure) throw FindingsError.at(path, 'A name cannot hold a secure value.');
  if (typeof value === 'string' && value !== '') return value;
  throw FindingsError.at(path, 'The expression must give a string that is not empty.');
}

function copyCount(written: Value, scope: Scope, path: Path): number {
  const count = integerOf(evaluateAt(written, scope, path));
  if (count !== undefined && count >= 0n) return Number(count);
  throw FindingsError.at(path, 'The count must be a whole number, zero or more.');
}

/** How many instances a group holds at the least, going by what is written. */
function instancesWithin(definition: Value): number {
  const children = valueAt(definition, ['properties', 'resources']);
  const type = String(valueAt(definition, ['type']));
  if (!Array.isArray(children) || !/^microsoft\.dsc\/(group|assertion)$/i.test(type)) return 0;
  return children.reduce<number>((total, child) => {
    const copies = Number(integerOf(valueAt(child, ['copy', 'count']) ?? 1) ?? 0);
    return total + Math.max(0, copies) * (1 + instancesWithin(child));
  }, 0);
}

function unknownIndex(): never {
  throw new UnknownValue();
}

class Planner {
  private readonly instances: PlannedInstance[] = [];
  private readonly byKey = new Map<string, PlannedInstance>();
  /** False once a name could not be worked out, so that a miss proves nothing. */
  private knowsAllNames = true;
  /** Groups are planned only when they run, which would be too late to refuse the document. */
  private inGroups = 0;

  constructor(
    private readonly count: InstanceCount,
    private readonly findings: Finding[],
  ) {}

  expand(definition: InstanceDefinition<Value>, scope: Scope, path: Path): void {
    const { copy } = definition;
    const copies = copy
      ? attempt(this.findings, () => copyCount(copy.count, scope, [...path, 'copy', 'count']))
      : 1;
    this.count.total += copies ?? 1;
    this.inGroups += (copies ?? 1) * instancesWithin(definition as Value);
    if (this.count.total + this.inGroups > scope.limits.instances) {
      throw FindingsError.at(path, tooManyInstances(scope.limits));
    }
    const faults = this.findings.length;
    // One fault in a loop is enough, since every copy would repeat it.
    for (let index = 0; index < (copies ?? 1) && this.findings.length === faults; index++) {
      const loop = copy && { name: copy.name, index: copies ? () => index : unknownIndex };
      this.add(definition, loop ? { ...scope, loop } : scope, path);
    }
  }

  finish(): Plan {
    for (const instance of this.instances) this.link(instance);
    const { order, cycle } = orderByDependencies(this.instances);
    if (cycle?.[0]) {
      const message = `The dependencies form a cycle: ${cycle.map(describeInstance).join(' -> ')}.`;
      this.findings.push({ path: [...cycle[0].path, 'dependsOn'], message });
    }
    const notified = cycle ? { order, cycle: undefined } : orderForNotices(order);
    if (notified.cycle?.[0]) {
      const message = `The notifications form a cycle: ${notified.cycle.map(describeInstance).join(' -> ')}.`;
      this.findings.push({ path: [...notified.cycle[0].path, ...NOTIFY], message });
    }
    return { instances: notified.order, find: (id) => this.find(id) };
  }

  private add(definition: InstanceDefinition<Value>, scope: Scope, path: Path): void {
    const { type } = definition;
    const namePath = [...path, 'name'];
    const name = attempt(this.findings, () => plainText(definition.name, scope, namePath));
    const instance = {
      type,
      name: name ?? definition.name,
      definition,
      path,
      scope,
      dependencies: [],
      notifies: [],
    };
    this.instances.push(instance);
    if (name === undefined) {
      this.knowsAllNames = false;
    } else if (this.byKey.has(keyOf(type, name))) {
      const hint = definition.copy ? 'Use copyIndex() in the name.' : 'Rename one of them.';
      const message = `${describeInstance(instance)} is declared twice. ${hint}`;
      this.findings.push({ path: namePath, message });
    } else {
      this.byKey.set(keyOf(type, name), instance);
    }
  }

  private link(instance: PlannedInstance): void {
    instance.definition.dependsOn?.forEach((written, index) => {
      const path = [...instance.path, 'dependsOn', index];
      const dependency = attempt(this.findings, () =>
        at(path, () => this.find(plainText(written, instance.scope, path))),
      );
      if (dependency) instance.dependencies.push(dependency);
    });
    writtenNotices(instance.definition.metadata).forEach(({ resource, action }, index) => {
      const path = [...instance.path, ...NOTIFY, index];
      const notice = attempt(this.findings, () =>
        at(path, () => noticeFor(this.find(plainText(resource, instance.scope, path)), action)),
      );
      if (notice) instance.notifies.push(notice);
    });
  }

  private find(id: string): PlannedInstance {
    const [, type, encoded] = /^([^:]+\/[^:]+):(.*)$/s.exec(id) ?? [];
    if (type === undefined || encoded === undefined) {
      const likely = this.instances.find(({ name }) => name === id)?.type ?? 'Owner/Type';
      throw new Error(`Name an instance as "[resourceId('${likely}', '${id}')]".`);
    }
    const name = percentDecode(encoded);
    const found = this.byKey.get(keyOf(type, name));
    if (found) return found;
    if (!this.knowsAllNames) throw new UnknownValue();
    throw new Error(`The document has no ${describeInstance({ type, name })}.${this.hint(name)}`);
  }

  private hint(name: string): string {
    // Each hint reads every name, which is too slow for a document with thousands of faults.
    if (this.findings.length > 20) return '';
    const near = closest(
      name,
      this.instances.map((instance) => instance.name),
    );
    const match = this.instances.find((instance) => instance.name === near);
    return match ? ` Did you mean ${describeInstance(match)}?` : '';
  }
}

/** Expands, names and orders a document's instances. What is wrong is added to `findings`. */
export function planInstances(
  document: Document,
  scope: Scope,
  count: InstanceCount,
  findings: Finding[],
): Plan {
  const planner = new Planner(count, findings);
  attempt(findings, () =>
    document.resources.forEach((definition, index) =>
      planner.expand(definition, scope, ['resources', index]),
    ),
  );
  return planner.finish();
}
