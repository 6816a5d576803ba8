import { isJsonObject } from './values';

/** Stands in for content that is binary, or too large to keep for a diff. */
export type ContentSummary = {
  _summary: 'binary' | 'large';
  size: number;
  sha256: string;
};

export function isContentSummary(value: unknown): value is ContentSummary {
  return isJsonObject(value) && (value._summary === 'binary' || value._summary === 'large');
}

/** Replaces both sides of a value that is secret or marked sensitive. */
export const REDACTED = '<secureValue>';
