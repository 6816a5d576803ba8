import type { Mode } from '@/lib/api/types';

export const MODES: Record<Mode, { label: string; hint: string }> = {
  monitor: {
    label: 'Monitor',
    hint: 'Reports drift, and changes nothing until somebody fixes it.',
  },
  'apply-once': {
    label: 'Apply once',
    hint: 'Applies each new revision by itself, then only reports drift.',
  },
  'auto-correct': {
    label: 'Auto-correct',
    hint: 'Fixes every difference that a check finds, unasked.',
  },
};
