import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, sep } from 'node:path';
import { parameterValues } from '@/lib/engine/document/parameters';
import { readDocumentFile } from '@/lib/engine/document/read-file';
import { loadSource, type Source } from '@/lib/engine/document/source';
import type { JsonObject } from '@/lib/engine/json/values';
import type { NestedDocument, Task } from '@/lib/engine/run/types';

function pathOf(file: string, { run, assetDirectory }: Task): string {
  if (file.split(/[\\/]/).includes('..')) throw new Error(`The path ${file} must not hold "..".`);
  if (!isAbsolute(file)) {
    if (assetDirectory !== undefined) return join(assetDirectory, file);
    throw new Error(
      `${file} is not among the configuration's assets, and is not an absolute path.`,
    );
  }
  if (run.root === undefined) return file;
  const path = realpathSync(join(run.root, file));
  if (path.startsWith(realpathSync(run.root) + sep)) return path;
  throw new Error(`${file} leads out of the sandbox.`);
}

async function sourceOf(
  part: 'configuration' | 'parameters',
  properties: JsonObject,
  task: Task,
): Promise<Source | undefined> {
  const { limits } = task.run;
  const [file, content] = [properties[`${part}File`], properties[`${part}Content`]];
  if (typeof content === 'string') return loadSource(content, `${part}Content`, limits);
  if (typeof file !== 'string') return undefined;
  const path = pathOf(file, task);
  return loadSource(readDocumentFile(path, limits), path, limits);
}

export async function openInclude(properties: JsonObject, task: Task): Promise<NestedDocument> {
  const source = await sourceOf('configuration', properties, task);
  if (!source) throw new Error('Give a configurationFile or a configurationContent.');
  const parameters = await sourceOf('parameters', properties, task);
  return {
    source,
    parameters: parameters ? parameterValues(parameters.value) : {},
    assetDirectory: properties.configurationFile ? dirname(source.name) : task.assetDirectory,
  };
}
