import type { ValidateFunction } from 'ajv';

/**
 * The build replaces this file with validators compiled ahead of time, by name. Run from source,
 * the engine finds none here and compiles what it needs, so no generated file can go stale.
 */
export const PRECOMPILED: Record<string, () => ValidateFunction> = {};
