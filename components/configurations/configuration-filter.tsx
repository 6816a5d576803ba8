import { useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { Select } from '@/components/ui/field';

export function ConfigurationFilter(props: {
  value?: string;
  onChange: (name: string | null) => void;
}) {
  const configurations = useQuery(api.configurations.list.queryOptions()).data ?? [];
  return (
    <Select
      aria-label="Configuration"
      className="w-44 max-sm:flex-1 max-sm:basis-2/5"
      value={props.value ?? null}
      onChange={props.onChange}
      options={[
        { value: null, label: 'All configurations' },
        ...configurations.map(({ name }) => ({ value: name, label: name })),
      ]}
    />
  );
}
