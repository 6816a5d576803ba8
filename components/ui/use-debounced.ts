import { useEffect, useState } from 'react';

/** The value as it was when it last stood still. */
export function useDebounced<Value extends string | undefined>(value: Value, ms = 200): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), ms);
    return () => clearTimeout(timer);
  }, [value, ms]);
  return settled;
}
