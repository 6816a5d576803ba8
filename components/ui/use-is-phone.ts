import { useSyncExternalStore } from 'react';

const narrow = () => window.matchMedia('(max-width: 40rem)');

function subscribe(onChange: () => void) {
  const query = narrow();
  query.addEventListener('change', onChange);
  return () => query.removeEventListener('change', onChange);
}

export const useIsPhone = () =>
  useSyncExternalStore(
    subscribe,
    () => narrow().matches,
    () => false,
  );
