import { useState } from 'react';
import { countOf } from '@/components/ui/format';
import { revealInvisibles } from './invisibles';
import type { Piece } from './words';

const LONGEST_SHOWN = 1200;

export function Glyph({ children }: { children: string }) {
  return (
    <span className="mx-px rounded-sm border border-current/40 px-0.5 text-[10px] whitespace-nowrap select-none">
      {children}
    </span>
  );
}

function Revealed({ text, drawBlanks }: { text: string; drawBlanks: boolean }) {
  return revealInvisibles(text, drawBlanks).map((glyphs, index) =>
    glyphs.kind === 'name' ? <Glyph key={index}>{glyphs.text}</Glyph> : glyphs.text,
  );
}

/** Text from a host, with nothing in it hidden. The middle of a huge line opens on request. */
export function VisibleText({ text, drawBlanks = false }: { text: string; drawBlanks?: boolean }) {
  const [isWhole, setIsWhole] = useState(false);
  if (isWhole || text.length <= LONGEST_SHOWN) {
    return <Revealed text={text} drawBlanks={drawBlanks} />;
  }
  const kept = LONGEST_SHOWN / 4;
  return (
    <>
      <Revealed text={text.slice(0, kept)} drawBlanks={drawBlanks} />
      <button type="button" className="mx-1 font-sans underline" onClick={() => setIsWhole(true)}>
        … {countOf(text.length - 2 * kept, 'more character')} …
      </button>
      <Revealed text={text.slice(-kept)} drawBlanks={drawBlanks} />
    </>
  );
}

/** A line with its changed words marked, in the tone of the element around it. */
export function MarkedText({ pieces }: { pieces: Piece[] }) {
  // One space beside a changed word in mid-line is only a separator, and drawing it is noise.
  const matters = (text: string, index: number) =>
    /^\s*$|^(\t|\s\s)|(\t|\s\s)$/.test(text) ||
    (index === 0 && text.startsWith(' ')) ||
    (index === pieces.length - 1 && text.endsWith(' '));
  return pieces.map(({ text, changed }, index) =>
    changed ? (
      <mark key={index} className="rounded-xs bg-tone-solid/30 text-ink">
        <VisibleText text={text} drawBlanks={matters(text, index)} />
      </mark>
    ) : (
      <VisibleText key={index} text={text} />
    ),
  );
}
