import { createStore, useStore, type Store } from './store';

type Area = 'localStorage' | 'sessionStorage';

const stores = new Map<string, Store<unknown>>();

function load(area: Area, key: string): unknown {
  try {
    return JSON.parse(window[area].getItem(key) ?? 'null');
  } catch {
    return null;
  }
}

function storeFor(area: Area, key: string): Store<unknown> {
  if (typeof window === 'undefined') return createStore(null);
  const store = stores.get(key) ?? createStore(null, load(area, key));
  stores.set(key, store);
  return store;
}

function useStored<Value>(area: Area, key: string) {
  const store = storeFor(area, key);
  function set(value: Value | null) {
    store.set(value);
    try {
      if (value === null) window[area].removeItem(key);
      else window[area].setItem(key, JSON.stringify(value));
    } catch {
      // Storage is full or switched off; the value still lasts until the page is reloaded.
    }
  }
  return [useStore(store) as Value | null, set] as const;
}

/** A choice that this browser remembers. Null until it is made. */
export const usePreference = <Value>(name: string) =>
  useStored<Value>('localStorage', `preference:${name}`);

/** Unsaved input, kept through navigation and reloads of this tab. Never put a secret in it. */
export const useDraft = <Value>(name: string) =>
  useStored<Value>('sessionStorage', `draft:${name}`);
