import { FindingsError, under } from '@/lib/engine/document/findings';
import { type JsonObject, sameJson } from '@/lib/engine/json/values';
import { answerNotice, withAnswer } from '@/lib/engine/notifications/answer';
import type { Change, Difference } from '@/lib/engine/protocol/messages';
import type { BuiltinDefinition, Observation, Provider } from '@/lib/engine/resources/builtin';
import { loadProvider } from '@/lib/engine/resources/providers';
import { withTextAsTyped } from '@/lib/engine/schema/catalog';
import { loadValidator, type Validator } from '@/lib/engine/schema/validator';
import { messageOf } from '@/lib/engine/text/errors';
import { toJson } from '@/lib/engine/values/convert';
import type { ValueObject } from '@/lib/engine/values/value';
import { makeChanges, type PlannedChange } from './change';
import { differencesIn, identityFrom, stateFrom, topLevelNames } from './observation';
import { permits } from './selection';
import type { LeafResource, Report, Task } from './types';

/** Throws findings, with paths that start at the instance, for properties that the schema refuses. */
export function validProperties(
  definition: BuiltinDefinition,
  validate: Validator,
  written: ValueObject = {},
): JsonObject {
  const properties = toJson(withTextAsTyped(definition, written));
  const findings = validate(properties);
  if (findings.length > 0) throw new FindingsError(under(['properties'], findings));
  return properties;
}

/** What to show of a thing that is removed. Its other values may never have been meant for results. */
const SHOWN_ON_REMOVAL = ['content', 'line', 'target'];

function changesBetween(
  mended: Difference[],
  found: Observation,
  { actual }: Observation,
): Change[] {
  const changes = mended
    .map(({ property, actual: before }) => ({
      property,
      before,
      after: actual[property] ?? (property === '_exist' ? true : null),
    }))
    .filter(({ before, after }) => !sameJson(before, after));
  const existence = changes.find(({ property }) => property === '_exist');
  if (!existence) return changes;

  // People want to see what a new thing holds, and what a removed one held.
  const values = existence.after
    ? Object.keys(found.desired).map((property) => ({
        property,
        before: null,
        after: actual[property] ?? null,
      }))
    : SHOWN_ON_REMOVAL.map((property) => ({
        property,
        before: found.actual[property] ?? null,
        after: null,
      }));
  return [existence, ...values.filter((it) => it.property !== '_exist' && it.before !== it.after)];
}

/** One built-in instance, on its way through read, change and read again. */
class BuiltinInstance {
  private readonly keys: JsonObject;

  constructor(
    definition: BuiltinDefinition,
    private readonly provider: Provider<JsonObject>,
    private readonly properties: JsonObject,
    private readonly peers: JsonObject[],
    private readonly task: Task,
  ) {
    const given = definition.keys.filter((key) => properties[key] !== undefined);
    this.keys = Object.fromEntries(given.map((key) => [key, properties[key] ?? null]));
  }

  async perform(): Promise<Report> {
    const { operation, refresh } = this.task;
    if (refresh) return this.refresh(refresh);
    const found = await this.read();
    const report = this.reportOn(found);
    if (operation === 'get') return { ...report, status: 'compliant', differences: [] };
    if (operation === 'check') return report;

    const mend = this.toMend(found);
    if (mend.length === 0) return { ...report, names: [] };
    const ending =
      operation === 'apply' ? await this.apply(found, mend) : this.preview(found, mend);
    return { ...ending, before: report.state, names: topLevelNames(ending.changes) };
  }

  async capture(): Promise<JsonObject> {
    const { provider, properties } = this;
    const captured = await this.task.reading(async (context) =>
      provider.capture?.(properties, context),
    );
    return captured ?? toJson(stateFrom((await this.read()).actual, this.keys));
  }

  private read(): Promise<Observation> {
    return this.task.reading((context) => this.provider.read(this.properties, context, this.peers));
  }

  private toMend(found: Observation): Difference[] {
    return differencesIn(found).filter(({ property }) => permits(this.task.permission, property));
  }

  private changeFor(found: Observation, mend: Difference[]): PlannedChange {
    const { provider, properties, task } = this;
    const request = { ...found, properties, mend: new Set(mend.map(({ property }) => property)) };
    const again = async () => {
      const now = await this.read();
      const left = this.toMend(now);
      return left.length > 0 ? this.changeFor(now, left) : undefined;
    };
    return { provider, identity: this.keys, request, task, again };
  }

  private async refresh(refresh: NonNullable<Task['refresh']>): Promise<Report> {
    const { provider, properties, task } = this;
    const answer = await answerNotice(provider, { ...refresh, properties }, task);
    const report = this.reportOn(await this.read());
    return withAnswer(report, answer);
  }

  private reportOn(observation: Observation): Report {
    const differences = differencesIn(observation);
    return {
      status: differences.length > 0 ? 'drifted' : 'compliant',
      identity: identityFrom(this.keys),
      declared: observation.desired,
      differences,
      changes: [],
      desiredState: this.task.properties ?? {},
      state: stateFrom(observation.actual, this.keys),
      names: topLevelNames(differences),
    };
  }

  private preview(found: Observation, mend: Difference[]): Report {
    const mended = Object.fromEntries(mend.map(({ property, expected }) => [property, expected]));
    const actual = { ...('_exist' in mended ? found.desired : found.actual), ...mended };
    return {
      ...this.reportOn(found),
      changes: changesBetween(mend, found, { ...found, actual }),
      state: stateFrom(actual, this.keys),
    };
  }

  private async apply(found: Observation, mend: Difference[]): Promise<Report> {
    const change = this.changeFor(found, mend);
    let error: string | undefined;
    try {
      await (this.task.batch ? this.task.batch.join(change) : makeChanges([change]));
    } catch (thrown) {
      error = messageOf(thrown);
    }

    // Even a change that failed may have done part of its work.
    let after: Observation;
    try {
      after = await this.read();
    } catch (thrown) {
      error ??= `It was changed, but then could not be read: ${messageOf(thrown)}`;
      return { ...this.reportOn(found), status: 'failed', error };
    }
    const report = this.reportOn(after);
    const wrong = report.differences
      .map(({ property }) => property)
      .filter((property) => permits(this.task.permission, property));
    if (wrong.length > 0) error ??= `It still differs after the change, in ${wrong.join(', ')}.`;
    const status = error === undefined ? 'changed' : 'failed';
    return { ...report, status, error, changes: changesBetween(mend, found, after) };
  }
}

export async function builtinResource(definition: BuiltinDefinition): Promise<LeafResource> {
  const { type, schema } = definition;
  const [provider, validate] = await Promise.all([loadProvider(type), loadValidator(type, schema)]);
  const validPeers = new WeakMap<ValueObject[], JsonObject[]>();

  function instanceFor(task: Task): BuiltinInstance {
    const properties = validProperties(definition, validate, task.properties);
    const written = task.peers();
    const peers =
      validPeers.get(written) ??
      written
        .map((peer) => toJson(withTextAsTyped(definition, peer)))
        .filter((peer) => validate(peer).length === 0);
    validPeers.set(written, peers);
    return new BuiltinInstance(definition, provider, properties, peers, task);
  }

  return {
    type,
    definition,
    perform: (task) => instanceFor(task).perform(),
    list: async (task) => [{ type, properties: await instanceFor(task).capture() }],
  };
}
