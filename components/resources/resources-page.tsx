'use client';

import { useQuery } from '@tanstack/react-query';
import { useQueryState } from 'nuqs';
import { api } from '@/components/api/client';
import { Card } from '@/components/ui/card';
import { NoMatches } from '@/components/ui/empty';
import { Select } from '@/components/ui/field';
import { SearchBox } from '@/components/ui/filters';
import { Loaded } from '@/components/ui/loaded';
import { Page, Toolbar } from '@/components/ui/page';
import type { ResourceType } from '@/lib/api/types';
import { ResourceTypeCard } from './resource-type';
import { propertiesOf } from './schema-properties';

function matches({ type, description, schema }: ResourceType, search: string): boolean {
  const words = [type, description, ...propertiesOf(schema).map(({ name }) => name)];
  return words.join(' ').toLowerCase().includes(search.trim().toLowerCase());
}

function Catalogue({ types }: { types: ResourceType[] }) {
  const [name, setName] = useQueryState('type');
  const chosen = types.find(({ type }) => type === name) ?? types[0];
  if (!chosen) return null;
  return (
    <div className="grid items-start gap-4 lg:grid-cols-[17rem_minmax(0,1fr)]">
      <Select
        aria-label="Resource type"
        className="lg:hidden"
        value={chosen.type}
        onChange={setName}
        options={types.map(({ type }) => ({ value: type, label: type }))}
      />
      <Card className="max-lg:hidden">
        <ul aria-label="Resource types" className="p-1">
          {types.map(({ type, description }) => (
            <li key={type}>
              <button
                type="button"
                title={description}
                aria-current={type === chosen.type}
                onClick={() => setName(type)}
                className="block w-full truncate rounded-md px-3 py-1.5 text-left hover:bg-hover aria-[current=true]:bg-accent-soft"
              >
                <span className="text-muted">{type.slice(0, type.indexOf('/') + 1)}</span>
                <span className="font-medium">{type.slice(type.indexOf('/') + 1)}</span>
              </button>
            </li>
          ))}
        </ul>
      </Card>
      <ResourceTypeCard type={chosen} />
    </div>
  );
}

export function ResourcesPage() {
  const [search, setSearch] = useQueryState('q', { defaultValue: '' });
  const query = useQuery(api.documents.resourceTypes.queryOptions());
  return (
    <Page title="Resources">
      <Toolbar>
        <SearchBox label="Search types and properties" value={search} onChange={setSearch} />
      </Toolbar>
      <Loaded query={query}>
        {(all) => {
          const types = all.filter((type) => matches(type, search));
          if (types.length > 0) return <Catalogue types={types} />;
          return (
            <Card>
              <NoMatches things="types" onClear={() => setSearch(null)} />
            </Card>
          );
        }}
      </Loaded>
    </Page>
  );
}
