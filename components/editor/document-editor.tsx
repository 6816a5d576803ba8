import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { CircleCheck, CircleX, LoaderCircle, Plus, TriangleAlert } from 'lucide-react';
import { useRef } from 'react';
import { toast } from 'sonner';
import { api, client } from '@/components/api/client';
import { errorMessage } from '@/components/api/errors';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { FileButton } from '@/components/ui/file-button';
import { countOf } from '@/components/ui/format';
import { Menu } from '@/components/ui/menu';
import { Label, type Look } from '@/components/ui/status';
import { useDebounced } from '@/components/ui/use-debounced';
import type { Analysis, ResourceType } from '@/lib/api/types';
import { addResource } from './add-resource';
import { CodeEditor, type EditorHandle } from './code-editor';

const NO_PROBLEMS: Analysis['problems'] = [];

function useAnalysis(text: string) {
  const document = useDebounced(text, 300);
  return useQuery({
    queryKey: ['analysis', document],
    queryFn: ({ signal }) => client.documents.validate({ document }, { signal }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
}

function verdictOf(analysis: Analysis | undefined, error: unknown): Look {
  if (error) return { label: 'Not checked', icon: CircleX, tone: 'bad' };
  if (!analysis) return { label: 'Checking', icon: LoaderCircle, tone: 'neutral' };
  const errors = analysis.problems.filter(({ severity }) => severity === 'error').length;
  const warnings = analysis.problems.length - errors;
  if (errors > 0) return { label: countOf(errors, 'error'), icon: CircleX, tone: 'bad' };
  if (warnings > 0)
    return { label: countOf(warnings, 'warning'), icon: TriangleAlert, tone: 'warning' };
  return {
    label: `Valid, ${countOf(analysis.instances.length, 'resource')}`,
    icon: CircleCheck,
    tone: 'good',
  };
}

function Problems({ problems, goTo }: { problems: Analysis['problems'] } & EditorHandle) {
  if (problems.length === 0) return null;
  return (
    <ul aria-label="Problems" className="max-h-32 shrink-0 overflow-y-auto border-t bg-sunken py-1">
      {problems.map(({ severity, message, line, column }, index) => (
        <li key={index} data-tone={severity === 'error' ? 'bad' : 'warning'}>
          <button
            type="button"
            onClick={() => goTo(line, column)}
            className="flex w-full gap-2 px-4 py-1 text-left -outline-offset-2 hover:bg-hover"
          >
            {severity === 'error' ? (
              <CircleX className="mt-0.75 text-tone" />
            ) : (
              <TriangleAlert className="mt-0.75 text-tone" />
            )}
            <span className="shrink-0 text-muted tabular-nums">Line {line}</span>
            <span className="whitespace-pre-line">{message}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}

function AddResourceMenu({ onPick }: { onPick: (type: ResourceType) => void }) {
  const types = useQuery(api.documents.resourceTypes.queryOptions()).data ?? [];
  return (
    <Menu
      label="Add resource"
      trigger={
        <Button size="small" variant="ghost" icon={Plus}>
          Add resource
        </Button>
      }
      items={types.map((type) => ({
        label: type.type,
        hint: type.description,
        onSelect: () => onPick(type),
      }))}
    />
  );
}

interface DocumentEditorProps {
  value: string;
  /** Without it the document is read-only. */
  onChange?: (text: string) => void;
  startLine?: number | null;
}

/** The editor, with the server's verdict on the text as it is typed. */
export function DocumentEditor({ value, onChange, startLine }: DocumentEditorProps) {
  const editor = useRef<EditorHandle>(null);
  const analysis = useAnalysis(value);
  const problems = analysis.data?.problems ?? NO_PROBLEMS;

  function add(type: ResourceType) {
    try {
      const added = addResource(value, type);
      onChange?.(added.text);
      // The menu gives focus back to its button first.
      setTimeout(() => editor.current?.goTo(added.line), 50);
    } catch (error) {
      toast.error(errorMessage(error));
    }
  }

  return (
    <Card className="flex h-[max(24rem,100dvh-17rem)] flex-col">
      <div className="flex min-h-10 shrink-0 flex-wrap items-center gap-1 border-b py-1 pr-2 pl-4">
        <span role="status" className="mr-auto flex min-w-0 gap-2">
          <Label look={verdictOf(analysis.data, analysis.error)} />
          {analysis.error && <span className="text-muted">{errorMessage(analysis.error)}</span>}
        </span>
        {onChange && <AddResourceMenu onPick={add} />}
        {onChange && (
          <FileButton size="small" variant="ghost" onText={(text) => onChange(text)}>
            Open file
          </FileButton>
        )}
      </div>
      <div className="min-h-0 flex-1">
        <CodeEditor
          ref={editor}
          value={value}
          onChange={onChange}
          problems={problems}
          startLine={startLine}
        />
      </div>
      <Problems problems={problems} goTo={(line, column) => editor.current?.goTo(line, column)} />
    </Card>
  );
}
