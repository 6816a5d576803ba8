import {
  parseAsInteger,
  useQueryState,
  useQueryStates,
  type UseQueryStatesKeysMap,
  type Values,
} from 'nuqs';

type Defined<Value> = Value extends null ? undefined : Value;
type Given<Filters> = { [Key in keyof Filters]: Defined<Filters[Key]> };

/** A list's filters and page, kept in the URL. Changing a filter returns to the first page. */
export function useFilters<Parsers extends UseQueryStatesKeysMap>(parsers: Parsers) {
  const [values, setValues] = useQueryStates(parsers);
  const [page, setPage] = useQueryState('page', parseAsInteger.withDefault(1));
  const given = Object.entries(values).map(([key, value]) => [key, value ?? undefined]);

  return {
    /** Ready to pass to the API: what is not set is undefined. */
    filters: Object.fromEntries(given) as Given<Values<Parsers>>,
    page: Math.max(page, 1),
    setPage: (next: number) => void setPage(next),
    setFilters(changes: Parameters<typeof setValues>[0]) {
      void setValues(changes);
      void setPage(null);
    },
    clearFilters() {
      void setValues(null);
      void setPage(null);
    },
  };
}
