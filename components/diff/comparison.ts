import { isContentSummary, REDACTED } from '@/lib/engine/json/content-summary';
import { isJsonObject, type Json } from '@/lib/engine/json/values';

export interface Sides {
  before: Json;
  after: Json;
  /** Some properties have words of their own: `_exist` is "present" or "absent". */
  property?: string | null;
}

export type Comparison =
  | { as: 'text'; before: string; after: string }
  | { as: 'structure'; before: Json; after: Json }
  | { as: 'values' };

const LONGEST_SHORT_TEXT = 80;

export const isLongText = (value: Json): value is string =>
  typeof value === 'string' && (value.includes('\n') || value.length > LONGEST_SHORT_TEXT);

const isTextOrNothing = (value: Json): value is string | null =>
  value === null || (typeof value === 'string' && value !== REDACTED);

const isStructure = (value: Json) => isJsonObject(value) && !isContentSummary(value);

/** Decides how two values are best shown against each other. */
export function comparisonOf({ before, after }: Sides): Comparison {
  if (isTextOrNothing(before) && isTextOrNothing(after) && [before, after].some(isLongText)) {
    return { as: 'text', before: before ?? '', after: after ?? '' };
  }
  const areLists = Array.isArray(before) && Array.isArray(after);
  if (areLists || (isStructure(before) && isStructure(after))) {
    return { as: 'structure', before, after };
  }
  return { as: 'values' };
}
