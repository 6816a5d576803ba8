import type { LucideIcon } from 'lucide-react';
import type { Status } from '@/lib/api/types';

export interface PaletteCommand {
  label: string;
  icon: LucideIcon;
  /** Shown beside the label, and searched with it. */
  detail?: string;
  status?: Status;
  keys?: string[];
  run: () => void;
}

const wordsOf = (search: string) => search.toLowerCase().split(/\s+/).filter(Boolean);

/** Every word must occur, in any order. Labels that start with the search come first. */
export function matching(commands: (PaletteCommand | false)[], search: string): PaletteCommand[] {
  const words = wordsOf(search);
  const leads = ({ label }: PaletteCommand) =>
    Number(label.toLowerCase().startsWith(words.join(' ')));
  return commands
    .filter((command) => command !== false)
    .filter(({ label, detail = '' }) =>
      words.every((word) => `${label} ${detail}`.toLowerCase().includes(word)),
    )
    .sort((left, right) => leads(right) - leads(left));
}

/** "fix web-01" asks the server for "web-01". */
export const withoutVerb = (search: string) => search.trim().replace(/^(check|fix)(\s+|$)/i, '');
