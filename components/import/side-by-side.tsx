import { Download, FileCode, X } from 'lucide-react';
import { useRef, useState } from 'react';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { download } from '@/components/ui/download';
import { Empty } from '@/components/ui/empty';
import { Select } from '@/components/ui/field';
import { countOf } from '@/components/ui/format';
import type { ClassicImportResult } from '@/lib/api/types';
import { CodeLines } from './code-lines';
import { errorsOf, ProblemList, type Place } from './problems';
import type { SourceText } from './use-import';

interface SideBySideProps {
  files: SourceText[];
  result: ClassicImportResult;
  onRemove: (name: string) => void;
}

/** The problems, and under them each source beside the document that it gives. */
export function SideBySide({ files, result, onRemove }: SideBySideProps) {
  const { problems, configurations } = result;
  const panes = useRef<HTMLDivElement>(null);
  const [place, setPlace] = useState<Place>();
  const [spot, setSpot] = useState<{ key: string; line: number }>();
  const configuration = configurations.find(({ key }) => key === spot?.key) ?? configurations[0];
  const instances = configuration?.instances ?? [];
  const [firstError] = errorsOf(problems);
  const shownPlace = place ?? firstError;
  const fileName = shownPlace?.file ?? instances[0]?.source.file;
  const file = files.find(({ name }) => name === fileName) ?? files[0];
  if (!file) return null;

  function showResult(source: Place) {
    setPlace(source);
    // The document on show comes first, since many may come from one line.
    for (const { key, instances } of configuration ? [configuration, ...configurations] : []) {
      const found = instances.find(
        (each) => each.source.file === source.file && each.source.line === source.line,
      );
      if (found) return setSpot({ key, line: found.line });
    }
  }

  function showSource(line: number) {
    const source = instances.find((instance) => instance.line === line)?.source;
    if (source) setPlace({ ...source });
    if (configuration) setSpot({ key: configuration.key, line });
  }

  function labelOf(name: string): string {
    const errors = errorsOf(problems).filter((problem) => problem.file === name).length;
    return errors > 0 ? `${name} (${countOf(errors, 'error')})` : name;
  }

  const declared = configurations.flatMap((each) => each.instances.map(({ source }) => source));
  return (
    <>
      <ProblemList
        problems={problems}
        onOpen={(opened) => {
          showResult(opened);
          panes.current?.scrollIntoView({ block: 'nearest' });
        }}
      />
      <div ref={panes} className="grid gap-4 lg:grid-cols-2">
        <Card
          title="Source"
          actions={
            <>
              <Select
                aria-label="File"
                className="max-w-52 sm:max-w-72"
                value={file.name}
                options={files.map(({ name }) => ({ value: name, label: labelOf(name) }))}
                onChange={(name) => setPlace({ file: name, line: 0 })}
              />
              <Button
                icon={X}
                aria-label={`Leave out ${file.name}`}
                onClick={() => onRemove(file.name)}
              />
            </>
          }
        >
          <CodeLines
            key={file.name}
            label={`Text of ${file.name}`}
            text={file.text}
            problems={problems.filter((problem) => problem.file === file.name)}
            focus={shownPlace?.file === file.name ? shownPlace : undefined}
            linked={declared.filter((source) => source.file === file.name).map(({ line }) => line)}
            linkLabel="Show the result"
            onLink={(line) => showResult({ file: file.name, line })}
          />
        </Card>
        <Card
          title="Result"
          actions={
            configuration && (
              <>
                <Select
                  aria-label="Configuration"
                  className="max-w-52 sm:max-w-72"
                  value={configuration.key}
                  options={configurations.map(({ key, name }) => ({ value: key, label: name }))}
                  onChange={(key) => setSpot({ key, line: 0 })}
                />
                <Button
                  icon={Download}
                  aria-label={`Download ${configuration.name}`}
                  onClick={() => download(`${configuration.name}.dsc.yaml`, configuration.document)}
                />
              </>
            )
          }
        >
          {configuration ? (
            <CodeLines
              key={configuration.key}
              label={`Document of ${configuration.name}`}
              text={configuration.document}
              focus={spot}
              linked={instances.map(({ line }) => line)}
              linkLabel="Show the source"
              onLink={showSource}
            />
          ) : (
            <Empty icon={FileCode} title="No document yet">
              {firstError
                ? 'Mend the errors, and drop the file here again.'
                : 'Add the script or MOF files that declare resources.'}
            </Empty>
          )}
        </Card>
      </div>
    </>
  );
}
