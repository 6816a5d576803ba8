import { Lock } from 'lucide-react';
import { formatBytes } from '@/components/ui/format';
import { isContentSummary, REDACTED } from '@/lib/engine/json/content-summary';
import type { Json } from '@/lib/engine/json/values';
import { VisibleText } from './visible-text';

/** The property under which results show a restart, reload or rerun that a change calls for. */
export const REFRESH = '_refresh';

const PROPERTY_LABELS = new Map([
  ['_exist', 'existence'],
  [REFRESH, 'notification'],
]);

export const propertyLabel = (property: string) => PROPERTY_LABELS.get(property) ?? property;

const Remark = ({ children }: { children: string }) => (
  <span className="font-sans italic">{children}</span>
);

interface ValueProps {
  value: Json | undefined;
  property?: string | null;
  /** What it is compared with, so that the text "1" can be told from the number. */
  other?: Json;
}

/** Any value from a host or a document, as inline text. */
export function Value({ value, property, other }: ValueProps) {
  if (value === null && property === REFRESH) return <Remark>none</Remark>;
  if (value === undefined || value === null) return <Remark>not set</Remark>;
  if (value === '') return <Remark>empty</Remark>;
  if (property === '_exist' && typeof value === 'boolean') return value ? 'present' : 'absent';
  if (value === REDACTED) {
    return (
      <>
        <Lock className="mr-1 inline size-3 align-[-1px]" />
        <Remark>{other === REDACTED ? 'secret, differs' : 'secret'}</Remark>
      </>
    );
  }
  if (isContentSummary(value)) {
    return (
      <span title={`SHA-256 ${value.sha256}`}>
        <Remark>{`${value._summary} content, ${formatBytes(value.size)}, `}</Remark>
        {String(value.sha256).slice(0, 12)}
      </span>
    );
  }
  if (typeof value !== 'string') return <VisibleText text={JSON.stringify(value)} />;
  const looksAlike = other !== value && JSON.stringify(other) === value;
  return <VisibleText text={looksAlike ? `"${value}"` : value} drawBlanks />;
}
