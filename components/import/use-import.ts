import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, client } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import { useDebounced } from '@/components/ui/use-debounced';
import type { ClassicImportResult, Inputs } from '@/lib/api/types';

export interface SourceText {
  name: string;
  text: string;
}

export interface Draft {
  files: SourceText[];
  /** The name of a file, or empty for what the script says. */
  data: string;
  /** A `NAME=VALUE` on each line. */
  parameters: string;
  keepTypes: boolean;
  monitorOnly: boolean;
  configurations: { key: string; name?: string; target?: string }[];
  secrets: { name: string; value: string }[];
  user: string;
  /** The name of a stored credential, or empty for a generated key. */
  credential: string;
  sudo: boolean;
}

const BLANK: Draft = {
  files: [],
  data: '',
  parameters: '',
  keepTypes: false,
  monitorOnly: false,
  configurations: [],
  secrets: [],
  user: 'root',
  credential: '',
  sudo: false,
};

const PAUSE_IN_TYPING_MS = 400;

const linesOf = (text: string) => text.split('\n').filter((line) => line.trim() !== '');

export const isParameterList = (text: string) =>
  linesOf(text).every((line) => line.indexOf('=') > 0);

function requestOf(draft: Draft): Inputs['imports']['classic'] {
  const { files, keepTypes, monitorOnly, sudo } = draft;
  const pairs = linesOf(draft.parameters).flatMap((line) => {
    const [, name, value] = /^\s*\$?([^=]+?)\s*=(.*)$/.exec(line) ?? [];
    return name ? [[name, value?.trim()]] : [];
  });
  return {
    ...{ files, keepTypes, monitorOnly, sudo },
    data: files.some(({ name }) => name === draft.data) ? draft.data : undefined,
    parameters: Object.fromEntries(pairs),
    configurations: draft.configurations.map((choice) => ({
      ...choice,
      name: choice.name?.trim() || undefined,
    })),
    secrets: draft.secrets.filter(({ value }) => value !== ''),
    user: draft.user.trim() || undefined,
    credential: draft.credential ? { kind: 'stored', name: draft.credential } : undefined,
  };
}

export type ImportState = ReturnType<typeof useImport>;

/** The files hold passwords, so the draft lives only as long as the page. */
export function useImport() {
  const [{ draft, edition }, setState] = useState({ draft: BLANK, edition: 0 });
  const settled = Number(useDebounced(String(edition), PAUSE_IN_TYPING_MS));

  const preview = useQuery({
    // A key of its own, since the files are too large for one and live updates need not repeat this.
    queryKey: ['classic-import', settled],
    queryFn: ({ signal }) =>
      client.imports.classic({ ...requestOf(draft), dryRun: true }, { signal }),
    enabled: draft.files.length > 0 && settled === edition,

    staleTime: 'static',
    gcTime: 0,
  });
  const create = useMutation(api.imports.classic.mutationOptions(INLINE_ERROR));

  // The last result stays on show while the next one loads or fails, so that no field goes away.
  const [last, setLast] = useState<ClassicImportResult>();
  const current = settled === edition ? preview.data : undefined;
  const latest = draft.files.length > 0 ? (current ?? last) : undefined;
  if (latest !== last) setLast(latest);

  function update(change: (present: Draft) => Partial<Draft>) {
    create.reset();
    setState((state) => ({
      draft: { ...state.draft, ...change(state.draft) },
      edition: state.edition + 1,
    }));
  }

  return {
    draft,
    update,
    set: (changes: Partial<Draft>) => update(() => changes),
    restart: () => update(() => BLANK),
    preview,
    result: create.data ?? latest,
    /** What is shown is not yet the result of what was typed. */
    isStale: settled !== edition || preview.isFetching,
    create,
    submit: () => create.mutate(requestOf(draft)),
  };
}
