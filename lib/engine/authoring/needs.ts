import { posix } from 'node:path';
import { checkRequirement } from '@/lib/engine/document/versions';
import { isExpression } from '@/lib/engine/expressions/parse';
import { assetsNamedBy } from '@/lib/engine/resources/assets';
import { INCLUDE } from '@/lib/engine/resources/dsc/definitions';
import { assetPath, sourceKind } from '@/lib/engine/resources/source-kind';
import { findDefinition } from '@/lib/engine/schema/catalog';
import { toJson } from '@/lib/engine/values/convert';
import type { AnalysedDocument, AnalysedInstance } from './analyse';
import { analyseForFleet } from './validate';

/** What a document needs besides the engine, as far as can be told without a host. */
export interface Needs {
  /** Files and folders, relative to the document. */
  assets: string[];
  /** The types that are not built in. */
  types: { type: string; requireVersion?: string }[];
}

function allInstances(analysed?: AnalysedDocument): AnalysedInstance[] {
  const included = (analysed?.instances ?? []).filter(({ isIncluded }) => isIncluded !== false);
  return included.flatMap((instance) => [instance, ...allInstances(instance.nested)]);
}

/** A bad source or requirement is for validation and the run to report. */
function unlessFaulty<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function assetIn(source: unknown): string | undefined {
  if (typeof source !== 'string' || isExpression(source)) return undefined;
  return sourceKind(source) === 'asset' ? unlessFaulty(() => assetPath(source)) : undefined;
}

function requirementOf({ planned: { definition } }: AnalysedInstance): string | undefined {
  const requirement = definition.requireVersion ?? definition.apiVersion;
  return unlessFaulty(() => {
    if (requirement !== undefined) checkRequirement(requirement);
    return requirement;
  });
}

/** `read` gives the text of an included document, or undefined when there is no such file. */
export async function neededBy(
  text: string,
  read: (path: string) => Promise<string | undefined>,
): Promise<Needs> {
  const assets = new Set<string>();
  const types = new Map<string, Needs['types'][number]>();
  const visited = new Set<string>();
  const addType = (need: Needs['types'][number]) => types.set(JSON.stringify(need), need);

  async function followInclude({ properties }: AnalysedInstance, folder: string): Promise<void> {
    const { configurationFile, configurationContent, parametersFile } = properties;
    const [included, parameters] = [configurationFile, parametersFile]
      .map(assetIn)
      .map((path) => path && posix.join(folder, path));
    if (parameters) assets.add(parameters);
    if (typeof configurationContent === 'string') await visit(configurationContent, folder);
    if (!included || visited.has(included)) return;
    assets.add(included);
    visited.add(included);
    await visit((await read(included)) ?? '', posix.dirname(included));
  }

  async function visit(document: string, folder: string): Promise<void> {
    for (const instance of allInstances(analyseForFleet(document, {}).analysed)) {
      const { type, planned } = instance;
      const adapter = planned.definition.directives?.requireAdapter;
      if (adapter) addType({ type: adapter });
      if (!findDefinition(type)) addType({ type, requireVersion: requirementOf(instance) });
      if (type === INCLUDE) await followInclude(instance, folder);
      const properties = toJson(instance.properties);
      const named = unlessFaulty(() => assetsNamedBy([{ type, properties }])) ?? [];
      for (const path of named) assets.add(posix.join(folder, path));
    }
  }

  await visit(text, '.');
  return { assets: [...assets].sort(), types: [...types.values()] };
}
