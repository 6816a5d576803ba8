import { useQuery } from '@tanstack/react-query';
import { FileCode } from 'lucide-react';
import { api } from '@/components/api/client';
import { paths } from '@/components/shell/paths';
import { Card } from '@/components/ui/card';
import { Link } from '@/components/ui/link';

export const useExamples = () => useQuery(api.documents.examples.queryOptions());

/** Opens the editor on one of the examples that come with Mooring. */
export function ExampleLinks({ host, current }: { host?: string | null; current?: string | null }) {
  const examples = useExamples().data ?? [];
  if (examples.length === 0) return null;
  return (
    <Card title="Start from an example" className="@container">
      <ul className="-mr-px -mb-px grid @2xl:grid-cols-3">
        {examples.map(({ name, description }) => (
          <li key={name} className="border-r border-b">
            <Link
              href={paths.newConfiguration({ example: name, host })}
              aria-current={name === current}
              className="flex h-full gap-2.5 px-4 py-2.5 -outline-offset-2 hover:bg-sunken aria-[current=true]:bg-accent-soft"
            >
              <FileCode className="mt-0.75 text-muted" />
              <span>
                <span className="font-medium">{name}</span>{' '}
                <span className="line-clamp-2 text-xs text-muted">{description}</span>
              </span>
            </Link>
          </li>
        ))}
      </ul>
    </Card>
  );
}
