import type { Json } from '@/lib/engine/json/values';
import { isLongText } from './comparison';
import { Value } from './value';

/** One value in full, with long text in a box of its own. */
export function DeclaredValue({ value, property }: { value: Json; property?: string }) {
  if (isLongText(value)) {
    return (
      <pre
        tabIndex={0}
        className="max-h-48 overflow-y-auto rounded-md border bg-sunken px-3 py-2 text-xs whitespace-pre-wrap"
      >
        {value}
      </pre>
    );
  }
  return (
    <span className="font-mono text-xs">
      <Value value={value} property={property} />
    </span>
  );
}
