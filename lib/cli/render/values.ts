import { structuredPatch } from 'diff';
import type { ResourceResult } from '@/lib/api/types';
import { style } from '@/lib/cli/terminal/colour';
import { safeJson, safeText } from '@/lib/cli/terminal/safe-text';
import { indent, shorten } from '@/lib/cli/terminal/table';
import { isContentSummary, REDACTED } from '@/lib/engine/json/content-summary';
import { canonicalJson, type Json } from '@/lib/engine/json/values';
import { count } from './words';

type Difference = ResourceResult['differences'][number];

const INLINE_WIDTH = 60;
const DIFF_LINES = 200;
const LINE_WIDTH = 1000;
/** Beyond this, a diff takes long to find and is no use to read. */
const DIFF_EDITS = 2000;

/** A value on one line. Text is quoted, so that `"80"` and `80` do not look alike. */
export function formatValue(value: Json): string {
  if (value === null) return '(none)';
  if (value === REDACTED) return '(secret)';
  if (!isContentSummary(value)) return safeJson(value);
  const hash = String(value.sha256).slice(0, 12);
  return safeText(`(${value._summary} content, ${value.size} bytes, SHA-256 ${hash}…)`);
}

/** The same, short enough for a table. */
export function briefValue(value: Json): string {
  const lines = typeof value === 'string' ? value.trimEnd().split('\n').length : 1;
  return lines > 1 ? `(${lines} lines)` : shorten(formatValue(value), 40);
}

function asDiffText(value: Json): string {
  if (value === null) return '';
  if (typeof value === 'string') return value;
  return `${JSON.stringify(JSON.parse(canonicalJson(value)), null, 2)}\n`;
}

function needsDiff(value: Json): boolean {
  if (typeof value === 'string' && value.includes('\n')) return true;
  return formatValue(value).length > INLINE_WIDTH;
}

function paintLine(line: string): string {
  const sign = line.charAt(0);
  const text = shorten(safeText(line.slice(1)), LINE_WIDTH);
  if (sign === '\\') return style('dim', `\\${text}`);
  if (sign === ' ') return `  ${text}`.trimEnd();
  // A line that differs only in what cannot be seen would look like the other.
  const body = text.replace(/\u00a0/g, '\\u00a0');
  const marked = body.trimEnd().padEnd(body.length, '·');
  return style(sign === '-' ? 'red' : 'green', `${sign} ${marked}`);
}

function lineDiff(from: string, to: string): string[] {
  const patch = structuredPatch('', '', from, to, '', '', {
    context: 3,
    maxEditLength: DIFF_EDITS,
  });
  if (!patch) return [style('dim', `More than ${DIFF_EDITS} lines differ; -o json has them.`)];
  const lines = patch.hunks.flatMap((hunk) => [
    style('cyan', `@@ line ${hunk.oldStart}`),
    ...hunk.lines.map(paintLine),
  ]);
  const more = lines.length - DIFF_LINES;
  if (more <= 0) return lines;
  const rest = style('dim', `… and ${count(more, 'more line')}; -o json has them.`);
  return [...lines.slice(0, DIFF_LINES), rest];
}

const isOpaque = (value: Json) => value === REDACTED || isContentSummary(value);

/** A line diff where the values are long and both can be shown. */
function diffOf(from: Json, to: Json): string[] {
  if (isOpaque(from) || isOpaque(to) || !(needsDiff(from) || needsDiff(to))) return [];
  return lineDiff(asDiffText(from), asDiffText(to));
}

const side = (colour: 'red' | 'green', value: Json) =>
  style(colour, needsDiff(value) && !isOpaque(value) ? briefValue(value) : formatValue(value));

export function renderDifference(difference: Difference): string[] {
  const { expected, actual } = difference;
  const property = safeText(difference.property) + (difference.waived ? ' (waived)' : '');
  if (expected === REDACTED && actual === REDACTED) return [`${property} differs (secret)`];
  const diff = diffOf(actual, expected);
  if (diff.length > 0) return [`${property} differs (- is, + should be)`, ...indent(diff)];
  return [`${property} is ${side('red', actual)}, should be ${side('green', expected)}`];
}

export function renderChange(change: { property: string; before: Json; after: Json }) {
  const { before, after } = change;
  const property = safeText(change.property);
  if (before === REDACTED && after === REDACTED) return [`${property}: (secret)`];
  const diff = diffOf(before, after);
  if (diff.length > 0) return [`${property}: (- before, + after)`, ...indent(diff)];
  return [`${property}: ${side('red', before)} → ${side('green', after)}`];
}
