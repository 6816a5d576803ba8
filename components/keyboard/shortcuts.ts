import { usePreference } from '@/components/ui/use-stored';
import { actOnRow, focusSearch, moveRowFocus } from './rows';

export const LIST_SHORTCUTS = [
  { key: '/', label: 'Search this list', run: focusSearch },
  { key: 'j', label: 'Next row', run: () => moveRowFocus(1) },
  { key: 'k', label: 'Previous row', run: () => moveRowFocus(-1) },
  { key: 'x', label: 'Select the row', run: () => actOnRow('select') },
  { key: 'f', label: 'Preview its fix', run: () => actOnRow('fix') },
  { key: 'a', label: 'Waive or accept it', run: () => actOnRow('menu') },
];

/** Speech input and some screen readers set off single keys by accident, so they can be off. */
export function useSingleKeys() {
  const [isOn, setIsOn] = usePreference<boolean>('single-key-shortcuts');
  return [isOn ?? true, setIsOn] as const;
}
