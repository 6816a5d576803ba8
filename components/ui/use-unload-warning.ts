import { useEffect } from 'react';

/** Has the browser ask before the tab closes, which would take its drafts with it. */
export function useUnloadWarning(hasUnsavedText: boolean) {
  useEffect(() => {
    if (!hasUnsavedText) return;
    const warn = (event: Event) => event.preventDefault();
    window.addEventListener('beforeunload', warn);
    return () => window.removeEventListener('beforeunload', warn);
  }, [hasUnsavedText]);
}
