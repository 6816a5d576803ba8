import { useState } from 'react';

export interface Selection {
  keys: string[];
  has(key: string): boolean;
  toggle(key: string): void;
  isAll: boolean;
  toggleAll(): void;
  clear(): void;
}

/** Only rows that are on screen count as selected, so an action never reaches a hidden one. */
export function useSelection(visible: string[]): Selection {
  const [chosen, setChosen] = useState<string[]>([]);
  const keys = visible.filter((key) => chosen.includes(key));
  const isAll = keys.length > 0 && keys.length === visible.length;
  const has = (key: string) => keys.includes(key);
  return {
    keys,
    isAll,
    has,
    toggle: (key) => setChosen(has(key) ? keys.filter((other) => other !== key) : [...keys, key]),
    toggleAll: () => setChosen(isAll ? [] : visible),
    clear: () => setChosen([]),
  };
}
