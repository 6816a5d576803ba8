import { nameSome } from '@/lib/fleet/errors';

interface Issue {
  message: string;
  path?: readonly (PropertyKey | { key: PropertyKey })[];
}

/** What is wrong with some input, field by field, as one line. */
export function describeIssues(issues: readonly Issue[]): string {
  return nameSome(
    issues.map(({ message, path = [] }) => {
      const field = path.map((part) => String(typeof part === 'object' ? part.key : part));
      return field.length > 0 ? `${field.join('.')}: ${message}` : message;
    }),
  );
}
