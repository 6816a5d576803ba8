import { asDataType, isSecureType } from '@/lib/engine/document/data-types';
import { attempt } from '@/lib/engine/document/document-scope';
import type { Finding } from '@/lib/engine/document/findings';
import { at, evaluateAt, isMet } from '@/lib/engine/expressions/evaluate-data';
import { untilSettled } from '@/lib/engine/expressions/scope';
import { objectFrom, type Value, type ValueObject } from '@/lib/engine/values/value';
import type { OpenDocument } from './open-document';

/** The outputs that could be worked out, and what is wrong with the others. */
export function evaluateOutputs({
  document,
  scope,
}: OpenDocument): Promise<{ outputs: ValueObject; findings: Finding[] }> {
  return untilSettled(() => {
    const findings: Finding[] = [];
    const entries: [string, Value][] = [];
    for (const [name, { type, value, condition }] of Object.entries(document.outputs ?? {})) {
      attempt(findings, () => {
        if (isSecureType(type) || !isMet(condition, scope, ['outputs', name, 'condition'])) return;
        const path = ['outputs', name, 'value'];
        const result = evaluateAt(value, scope, path);
        entries.push([name, at(path, () => asDataType(result, type, `The output "${name}"`))]);
      });
    }
    return { outputs: objectFrom(entries), findings };
  });
}
