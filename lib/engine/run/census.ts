import type { PlannedInstance } from '@/lib/engine/document/plan';
import { sourceWithin } from '@/lib/engine/document/source';
import { evaluateData, isMet } from '@/lib/engine/expressions/evaluate-data';
import type { DeclaredInstance } from '@/lib/engine/resources/builtin';
import { GROUP } from '@/lib/engine/resources/dsc/definitions';
import { findDefinition, isMooringType } from '@/lib/engine/schema/catalog';
import { messageOf } from '@/lib/engine/text/errors';
import { toJson } from '@/lib/engine/values/convert';
import { type ValueObject, valueAt } from '@/lib/engine/values/value';
import { type DocumentRequest, openDocument } from './open-document';
import type { Configuration, Run } from './types';

/** A condition that cannot be told yet may still turn out true. */
function mayRun({ definition, scope }: PlannedInstance): boolean {
  try {
    return isMet(definition.condition, scope, []);
  } catch {
    return true;
  }
}

function propertiesSoFar({ definition: { properties = {} }, scope }: PlannedInstance) {
  const known = evaluateData(properties, scope, [], {
    flatArrays: false,
    recover: (_error, path) => valueAt(properties, path) ?? null,
  });
  return toJson(known as ValueObject);
}

async function instancesIn(request: DocumentRequest, run: Run): Promise<DeclaredInstance[]> {
  const { plan } = await openDocument(request, { total: 0 }, { ...run, log: () => {} });
  const found: DeclaredInstance[] = [];
  for (const instance of plan.instances.filter(mayRun)) {
    const definition = findDefinition(instance.type);
    if (definition?.type === GROUP) {
      const source = sourceWithin(request.source, [...instance.path, 'properties']);
      const parameters = { values: {}, isHostData: false };
      found.push(...(await instancesIn({ ...request, source, parameters, isNested: true }, run)));
    } else if (definition && isMooringType(definition.type)) {
      found.push({ definition, properties: propertiesSoFar(instance) });
    }
  }
  return found;
}

/** Lists what a run declares, only when an instance asks, since few do. */
export class Census {
  private everywhere: Promise<DeclaredInstance[]> | undefined;
  private readonly nested = new Map<DocumentRequest, Promise<DeclaredInstance[]>>();

  constructor(
    private readonly configuration: Configuration,
    private readonly run: Run,
  ) {}

  /** `own` is the asking instance's document, which may have come from an Include. */
  async including(own: DocumentRequest): Promise<DeclaredInstance[]> {
    this.everywhere ??= this.count();
    if (!own.isNested) return this.everywhere;
    const inner = this.nested.get(own) ?? instancesIn(own, this.run);
    this.nested.set(own, inner);
    return (await Promise.all([this.everywhere, inner])).flat();
  }

  private async count(): Promise<DeclaredInstance[]> {
    try {
      const documents = (await this.configuration.siblings?.()) ?? [this.configuration];
      const lists = documents.map((it) => instancesIn({ ...it, isNested: false }, this.run));
      return (await Promise.all(lists)).flat();
    } catch (error) {
      // Going on would purge what the broken document manages.
      throw new Error(`Cannot tell what other instances manage. ${messageOf(error)}`);
    }
  }
}
