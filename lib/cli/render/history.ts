import type { Comparison, HistoryEvent } from '@/lib/api/types';
import { style } from '@/lib/cli/terminal/colour';
import { safeLines, safeText } from '@/lib/cli/terminal/safe-text';
import { indent, shorten, table } from '@/lib/cli/terminal/table';
import { resourceTitle } from './resources';
import { statusWord } from './status';
import { briefValue, renderChange } from './values';
import { count, formatTime } from './words';

const NOTHING = ['No events match.'];

function briefChange({ property, before, after, note }: HistoryEvent): string {
  const remark = shorten(safeText(note ?? ''), 80);
  if (property === null) return remark;
  return `${safeText(property)}: ${briefValue(before)} → ${briefValue(after)} ${remark}`.trimEnd();
}

export function renderHistory(events: HistoryEvent[]): string[] {
  if (events.length === 0) return NOTHING;
  return table(events, {
    time: (event) => formatTime(event.at),
    event: (event) => statusWord(event.kind),
    host: (event) => safeText(event.host),
    resource: (event) => shorten(safeText(event.resource ?? ''), 40),
    by: (event) => safeText(event.actor),
    run: (event) => event.run ?? '',
    what: briefChange,
  });
}

function renderEvent(event: HistoryEvent): string[] {
  const { property, before, after } = event;
  const subject = safeText([event.host, event.resource].filter(Boolean).join(': '));
  const origin = safeText(`(${event.actor}${event.run ? `, run ${event.run}` : ''})`);
  return [
    `${formatTime(event.at)} ${statusWord(event.kind)} ${subject} ${style('dim', origin)}`,
    ...indent([
      ...(property === null ? [] : renderChange({ property, before, after })),
      ...(event.note ? safeLines(event.note) : []),
    ]),
  ];
}

export function renderHistoryInFull(events: HistoryEvent[]): string[] {
  return events.length === 0 ? NOTHING : events.flatMap(renderEvent);
}

function renderUnlike(difference: Comparison['differences'][number]): string[] {
  const { resource: name, property, left, right } = difference;
  const change = renderChange({
    property,
    before: left?.value ?? null,
    after: right?.value ?? null,
  });
  const oneSided = left && right ? '' : style('dim', ' known on one side only');
  return [resourceTitle({ ...difference, name }) + oneSided, ...indent(change)];
}

export function renderComparison({ differences, same, hidden }: Comparison): string[] {
  const unlike = count(differences.length, 'property differs', 'properties differ');
  const secrets = hidden > 0 ? `, ${hidden} secret and not compared` : '';
  return [...differences.flatMap(renderUnlike), `${unlike}; ${same} alike${secrets}.`];
}
