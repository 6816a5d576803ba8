export const MODE_BITS = 0o7777;
export const SET_ID_BITS = 0o6000;
export const DEFAULT_FILE_MODE = 0o644;
export const DEFAULT_FOLDER_MODE = 0o755;

const OCTAL = /^(?:0o?)?([0-7]{3,4})$|^0$/;
const CLAUSE = /^([ugoa]*)((?:[-+=](?:[ugo]|[rwxXst]*))+)$/;
const CLASS_BITS: Record<string, number> = { u: 0o4700, g: 0o2070, o: 0o1007, a: MODE_BITS };
const CLASS_SHIFT: Record<string, number> = { u: 6, g: 3, o: 0 };
const PERMISSION_BITS: Record<string, number> = {
  r: 0o444,
  w: 0o222,
  x: 0o111,
  s: SET_ID_BITS,
  t: 0o1000,
};

export interface DeclaredMode {
  /** Four octal digits, or the symbolic form as it was written. */
  text: string;
  /** The mode that something with mode `current` should have. */
  applyTo(current: number, isFolder: boolean): number;
}

export function formatMode(mode: number): string {
  return (mode & MODE_BITS).toString(8).padStart(4, '0');
}

function union(letters: string, bits: Record<string, number>): number {
  return [...letters].reduce((all, letter) => all | (bits[letter] ?? 0), 0);
}

function permissionBits(letters: string, mode: number, isFolder: boolean): number {
  const copiedClass = CLASS_SHIFT[letters];
  if (copiedClass !== undefined) return ((mode >> copiedClass) & 0o7) * 0o111;
  const isSearchable = isFolder || (mode & 0o111) !== 0;
  return union(isSearchable ? letters.replaceAll('X', 'x') : letters, PERMISSION_BITS);
}

function applyClause(clause: string, current: number, isFolder: boolean): number {
  const [, classes, actions = ''] = CLAUSE.exec(clause) ?? [];
  const affected = union(classes || 'a', CLASS_BITS);
  let mode = current;
  for (const [, operator, letters = ''] of actions.matchAll(/([-+=])(\w*)/g)) {
    const bits = permissionBits(letters, mode, isFolder) & affected;
    // As with chmod, `=` leaves a folder's set-id bits alone.
    const cleared = isFolder ? affected & ~SET_ID_BITS : affected;
    if (operator === '=') mode &= ~cleared;
    mode = operator === '-' ? mode & ~bits : mode | bits;
  }
  return mode;
}

/** A number stands for the digits that were typed: 644 is rw-r--r--. */
export function parseMode(declared: string | number): DeclaredMode {
  const text = String(declared).trim();
  const octal = OCTAL.exec(text);
  if (octal) {
    const mode = parseInt(octal[1] ?? '0', 8);
    return { text: formatMode(mode), applyTo: () => mode };
  }
  const clauses = text.split(/,\s*/);
  if (!clauses.every((clause) => CLAUSE.test(clause))) {
    throw new Error(
      `"${text}" is not a mode. Write three or four octal digits in quotes, such as "0644", or ` +
        'a form that chmod takes, such as "u=rw,go=r".',
    );
  }
  return {
    text,
    applyTo: (current, isFolder) =>
      clauses.reduce((mode, clause) => applyClause(clause, mode, isFolder), current & MODE_BITS),
  };
}
