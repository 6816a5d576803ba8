import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Finding } from '@/lib/engine/document/findings';
import { shareRead } from '@/lib/engine/run/task';
import type { Run } from '@/lib/engine/run/types';
import { messageOf } from '@/lib/engine/text/errors';
import { stringify, toJson } from '@/lib/engine/values/convert';
import { parseJson } from '@/lib/engine/values/parse-json';
import { isObject, type Value } from '@/lib/engine/values/value';
import { adaptedPath } from './adapters';
import { commandFingerprint, readCache, writeCache } from './cache';
import type { ArgumentValues } from './command-line';
import { invokeAlone, printedValue } from './invoke';
import { type HostResource, identityOf, type Method, type SchemaSource } from './manifest';

/** What a resource's `args` can ask to be told about the resource. */
export function argumentValues(resource: HostResource): ArgumentValues {
  const { adapted } = resource;
  const content = adapted?.manifest.content;
  return {
    resourceType: identityOf(resource).type,
    resourceVersion: identityOf(resource).version,
    resourcePath: adapted ? adaptedPath(adapted) : resource.path,
    adaptedContent: content === undefined ? undefined : stringify(content),
  };
}

/** An adapter that takes whole documents has a schema for those, and none for what it serves. */
export function schemaSourceOf({ manifest, adapted }: HostResource): SchemaSource | undefined {
  const own = adapted?.manifest.schema;
  if (own) return isObject(own.embedded) ? { embedded: own.embedded } : { embedded: own };
  return adapted && manifest.adapter?.inputKind !== 'single' ? undefined : manifest.schema;
}

function printedSchema(
  resource: HostResource,
  method: Method,
  run: Run,
  isFresh: boolean,
): Promise<Value> {
  const values = argumentValues(resource);
  const key = `schema:${resource.path}:${JSON.stringify([values, method])}`;
  const fingerprint = () => {
    // A script often just prints a file that lies beside it.
    const beside = readdirSync(dirname(resource.path)).filter((name) =>
      /schema.*\.(json|ya?ml)$/i.test(name),
    );
    return commandFingerprint(resource.path, method, [values.resourcePath ?? '', ...beside]);
  };
  const ask = () =>
    shareRead(run, `dsc:${key}`, async () => {
      const output = await invokeAlone(
        { owner: resource, operation: 'schema', method, values },
        run,
      );
      const schema = printedValue(output, run);
      writeCache(run, key, fingerprint(), output.stdout);
      run.sharedReads.delete(`dsc:cached-${key}`);
      return schema;
    });
  if (isFresh) return ask();
  return shareRead(run, `dsc:cached-${key}`, async () => {
    const cached = readCache(run, key, fingerprint());
    return cached ? parseJson(cached.text, { maxDepth: run.limits.nestingDepth }) : ask();
  });
}

/** With `isFresh`, a schema command runs even if its last answer is in the cache. */
export async function loadSchema(
  resource: HostResource,
  source: SchemaSource | undefined,
  run: Run,
  isFresh = false,
): Promise<Value | undefined> {
  return source?.command ? printedSchema(resource, source.command, run, isFresh) : source?.embedded;
}

/** What a schema refuses in a value. A cached schema is read afresh before it may refuse anything. */
export async function schemaFindings(
  value: Value,
  resource: HostResource,
  source: SchemaSource | undefined,
  run: Run,
): Promise<Finding[]> {
  async function check(isFresh: boolean): Promise<Finding[]> {
    const schema = await loadSchema(resource, source, run, isFresh);
    if (!isObject(schema)) return [];
    try {
      return (await import('./compile-schema')).compileSchema(toJson(schema))(toJson(value));
    } catch (error) {
      throw new Error(
        `The schema of ${identityOf(resource).type} cannot be used: ${messageOf(error)}.`,
      );
    }
  }
  const findings = await check(false);
  return findings.length > 0 && source?.command ? check(true) : findings;
}
