import { fstatSync } from 'node:fs';
import { writeAll } from '@/lib/engine/host/stdio';
import { redact } from '@/lib/engine/run/redactor';
import { stringify } from '@/lib/engine/values/convert';
import type { Value } from '@/lib/engine/values/value';
import type { Invocation } from './arguments';

export function isTerminal(): boolean {
  // The first test is the cheap one.
  return fstatSync(1).isCharacterDevice() && process.stdout.isTTY;
}

/** Prints each value as its own JSON or YAML document, with secure parts redacted. */
export async function printValues(values: Value[], { options }: Invocation): Promise<void> {
  const format = options['output-format'] ?? (isTerminal() ? 'yaml' : 'json');
  const shown = values.map(redact);
  if (format === 'yaml') {
    const { yamlText } = await import('./yaml-output');
    writeAll(1, shown.map(yamlText).join('---\n'));
    return;
  }
  const indent = format === 'pretty-json' ? '  ' : '';
  writeAll(1, shown.map((value) => `${stringify(value, indent)}\n`).join(''));
}
