import { expect, it } from 'vitest';
import { scratchAgent } from '@/lib/engine/agent/testing/scratch-agent';
import { DOCUMENT_SCHEMA_URL } from '@/lib/engine/document/types';

it.each([
  ['env', 'A=1.10\n'],
  ['json', '{\n  "A": 1.1\n}\n'],
])('writes an unquoted 1.10 to %s', async (format, expected) => {
  const host = scratchAgent({ sandbox: true });
  const properties = `{ path: /f, format: ${format}, values: { A: 1.10 } }`;
  const resource = `{ name: s, type: Mooring/Settings, properties: ${properties} }`;
  await host.run('apply', `$schema: ${DOCUMENT_SCHEMA_URL}\nresources: [${resource}]`);
  expect(host.read('f')).toBe(expected);
});
