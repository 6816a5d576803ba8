import { parse, stringify } from 'yaml';
import { isJsonObject, type JsonObject } from '@/lib/engine/json/values';

export const valuesToYaml = (values: JsonObject) =>
  Object.keys(values).length > 0 ? stringify(values) : '';

type Parsed = { values: JsonObject; error?: undefined } | { values?: undefined; error: string };

/** Reads a form field that holds `name: value` lines. */
export function valuesFromYaml(text: string): Parsed {
  try {
    const values: unknown = parse(text, { logLevel: 'error' }) ?? {};
    return isJsonObject(values) ? { values } : { error: 'Write one "name: value" on each line.' };
  } catch (error) {
    const [firstLine = ''] = (error as Error).message.split('\n');
    return { error: firstLine.replace(/:$/, '.') };
  }
}
