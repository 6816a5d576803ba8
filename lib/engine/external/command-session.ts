import type { ReadContext } from '@/lib/engine/resources/builtin';
import type { Answer } from '@/lib/engine/run/state-resource';
import type { Task } from '@/lib/engine/run/types';
import { unwrapSecure } from '@/lib/engine/values/convert';
import { isObject, memberOf, type Value } from '@/lib/engine/values/value';
import { answersIn, childrenIn, stateIn } from './children';
import { invoke, type Output, printedValue, printedValues } from './invoke';
import {
  type HostResource,
  identityOf,
  kindOfManifest,
  type Method,
  type ReturnKind,
} from './manifest';
import { argumentValues, schemaFindings } from './resource-schema';

/** The engine reads these itself, so a schema need not allow for them. */
const CANONICAL_OUTPUTS = [
  '_inDesiredState',
  '_metadata',
  '_restartRequired',
  '_name',
  '_securityContext',
];

/** Talks to a resource's programs about one instance, in the form that its kind calls for. */
export class CommandSession {
  private readonly inputKind: 'single' | 'full' | 'sequence';

  constructor(
    private readonly resource: HostResource,
    private readonly input: Value | undefined,
    private readonly task: Task,
  ) {
    this.inputKind = resource.manifest.adapter?.inputKind ?? 'single';
  }

  run(operation: string, method: Method, context: ReadContext, whatIf = false): Promise<Output> {
    const { resource, inputKind } = this;
    const values = { ...argumentValues(resource), whatIf };
    const call = {
      owner: resource,
      operation,
      method,
      values,
      input: this.payload(),
      inputAsLines: inputKind === 'sequence',
    };
    return invoke(call, this.task.run, context);
  }

  /** The one state that a program printed. */
  stateFrom(output: Output): Promise<Value> {
    const { run } = this.task;
    const printed =
      this.inputKind === 'sequence'
        ? this.gathered(printedValues(output, run))
        : printedValue(output, run);
    return this.checked(this.ownPart(printed), output);
  }

  /** What a test or a set printed, read as its `return` says. */
  async answerFrom(output: Output, returns: ReturnKind | undefined): Promise<Answer> {
    // The drafts made `state` the default, also for programs that print nothing.
    const isDraft = this.resource.manifest.manifestVersion !== undefined;
    if (returns === undefined || (isDraft && output.stdout.trim() === '')) return {};
    if (returns === 'state') return { state: await this.stateFrom(output) };

    const printed = printedValues(output, this.task.run);
    const names = printed.pop();
    const isList = Array.isArray(names) && names.every((name) => typeof name === 'string');
    if (!isList || printed.length === 0) {
      throw output.fault('must print the state, and then a line with an array of property names.');
    }
    const state = await this.checked(this.ownPart(this.gathered(printed)), output);
    // The names from an adapter that takes documents are about the document.
    return this.inputKind === 'single' ? { state, names } : { state };
  }

  /** The states that an export printed, one to a line. */
  async statesFrom(output: Output): Promise<Value[]> {
    const printed = printedValues(output, this.task.run);
    const isWrapped = this.resource.adapted && this.inputKind !== 'single';
    const states: Value[] = [];
    for (const state of isWrapped ? printed.flatMap(answersIn).map(stateIn) : printed) {
      states.push(await this.checked(state, output));
    }
    return states;
  }

  private payload(): Value | undefined {
    const { resource, input, inputKind, task } = this;
    if (inputKind === 'single') return input;
    const child = { name: task.ref.name, type: identityOf(resource).type, properties: input ?? {} };
    const document = resource.adapted ? { resources: [child] } : input;
    if (inputKind === 'sequence') return childrenIn(document);
    const metadata = { ...task.metadata, 'Microsoft.DSC': { context: 'configuration' } };
    return { ...(isObject(document) && document), metadata };
  }

  /** A `sequence` adapter answers with a line for each child. */
  private gathered(lines: Value[]): Value {
    return this.inputKind === 'sequence'
      ? { result: lines.flatMap(answersIn) }
      : (lines[0] ?? null);
  }

  /** Takes an adapted resource's state out of its adapter's answer. */
  private ownPart(printed: Value): Value {
    if (!this.resource.adapted || this.inputKind === 'single') return printed;
    const state = stateIn(answersIn(printed)[0] ?? null);
    const verdict = memberOf(printed, '_inDesiredState');
    return isObject(state) && verdict !== undefined
      ? { ...state, _inDesiredState: verdict }
      : state;
  }

  private async checked(state: Value, output: Output): Promise<Value> {
    const { resource, task } = this;
    const kind = kindOfManifest(resource.manifest);
    if (!isObject(state) && (kind === 'resource' || resource.adapted)) {
      throw output.fault('must print a JSON object.');
    }
    if (kind === 'resource' && !resource.manifest.validate) {
      const findings = await schemaFindings(state, resource, resource.manifest.schema, task.run);
      const [first] = findings.filter(({ path }) => !CANONICAL_OUTPUTS.includes(String(path[0])));
      if (first)
        throw output.fault(`printed a state that its own schema refuses. ${first.message}`);
    }
    return unwrapSecure(state);
  }
}
