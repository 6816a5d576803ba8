import { readFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { BUILTIN_DEFINITIONS } from '@/lib/engine/resources/definitions';
import { REFERENCE_FILE, renderReference } from './resource-reference.mjs';

it('keeps docs/resources.md in step with the schemas', async () => {
  expect(await readFile(REFERENCE_FILE, 'utf8'), 'Run: node scripts/resource-reference.mjs').toBe(
    await renderReference(BUILTIN_DEFINITIONS),
  );
});
