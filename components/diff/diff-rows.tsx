import clsx from 'clsx';
import { memo } from 'react';
import { SIDES, type Side } from './frame';
import type { Line, Pair } from './lines';
import { Glyph, MarkedText, VisibleText } from './visible-text';
import { diffWords, type Piece } from './words';

const withoutNewline = (line: Line) => line.text.replace(/\n$/, '');

function markedSides({ before, after }: Pair): Record<Side, Piece[]> {
  if (before && after) {
    const [left, right] = diffWords(withoutNewline(before), withoutNewline(after));
    return { before: left, after: right };
  }
  const line = before ?? after;
  const text = line ? withoutNewline(line) : '';
  const pieces = text ? [{ text, changed: text.trim() === '' }] : [];
  return { before: pieces, after: pieces };
}

function LineText({ pair, side, pieces }: { pair: Pair; side: Side; pieces?: Piece[] }) {
  const line = pair[side];
  if (!line) return null;
  if (!pieces) return <VisibleText text={line.text.replace(/\r?\n$/, '')} />;
  const other = pair[side === 'before' ? 'after' : 'before'];
  const lacksNewline = !line.text.endsWith('\n') && other?.text.endsWith('\n');
  const Change = side === 'before' ? 'del' : 'ins';
  return (
    <Change className="no-underline">
      <MarkedText pieces={pieces} />
      {lacksNewline && <Glyph>no newline at end</Glyph>}
    </Change>
  );
}

interface HalfProps {
  pair: Pair;
  side: Side;
  pieces?: Piece[];
  numbers: (Line | undefined)[];
}

function Half({ pair, side, pieces, numbers }: HalfProps) {
  if (!pair[side]) return <div className="bg-sunken" />;
  return (
    <div
      data-tone={pair.same ? 'neutral' : SIDES[side].tone}
      className={clsx('flex min-w-0', !pair.same && 'bg-tone-soft')}
    >
      <span aria-hidden className="flex shrink-0 text-right text-tone select-none">
        {numbers.map((line, index) => (
          <span key={index} className="w-(--gutter)">
            {line?.number}
          </span>
        ))}
        <span className="w-6 text-center">{!pair.same && SIDES[side].sign}</span>
      </span>
      <span className="min-w-0 flex-1 pr-2 whitespace-pre-wrap [tab-size:4]">
        <LineText pair={pair} side={side} pieces={pieces} />
      </span>
    </div>
  );
}

/** Words are compared here, so only for the rows that are shown. */
export const DiffRow = memo(function DiffRow({ pair, isSplit }: { pair: Pair; isSplit: boolean }) {
  const marked = pair.same ? undefined : markedSides(pair);
  const half = (side: Side, ...numbers: (Line | undefined)[]) => (
    <Half pair={pair} side={side} pieces={marked?.[side]} numbers={numbers} />
  );
  if (isSplit) {
    return (
      <div className="grid grid-cols-2 divide-x">
        {half('before', pair.before)}
        {half('after', pair.after)}
      </div>
    );
  }
  if (pair.same) return half('after', pair.before, pair.after);
  return (
    <>
      {pair.before && half('before', pair.before, undefined)}
      {pair.after && half('after', undefined, pair.after)}
    </>
  );
});
