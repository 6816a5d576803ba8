export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** The regular expression for a PowerShell wildcard: `*`, `?`, `[a-c]`, and a backtick to escape. */
export function wildcardSource(wildcard: string, anyCharacter = '[^]'): string {
  const source = wildcard.replace(/`[^]|\*+|\[[^\]]+\]|[^]/g, (piece) => {
    if (piece.startsWith('*')) return `${anyCharacter}*`;
    if (piece === '?') return anyCharacter;
    if (piece.length > 2) return `[${piece.slice(1, -1).replace(/[\\^]/g, '\\$&')}]`;
    return escapePattern(piece.slice(-1));
  });
  return `^${source}$`;
}
