import { CannotEvaluate } from '@/lib/importers/classic/errors';
import { toText } from '@/lib/importers/classic/powershell/runtime/convert';
import type { Session } from '@/lib/importers/classic/session';
import type { Text } from '@/lib/importers/classic/values/deferred';

const TOKEN = /(##\{|#\{[A-Za-z_/][\w .:|/[\]-]{0,200}\})/;

/** Octopus Deploy replaced `#{Name}` before PowerShell saw the file. Here it is a parameter. */
export function withOctopusTokens(text: string, session: Session): Text {
  if (!text.includes('#{')) return text;
  const pieces = text.split(TOKEN).map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece === '##{') return '#{';
    const name = piece.slice(2, -1).trim();
    if (/^(\/|(if|unless|each) |else$)|\|/.test(name)) {
      throw new CannotEvaluate(`${piece} is Octopus template logic. Use a plain #{Name}.`);
    }
    return toText(session.parameter(name, 'string', `The Octopus variable ${name}.`), session);
  });
  return session.concat(pieces);
}
