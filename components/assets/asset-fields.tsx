import { Notice } from '@/components/ui/notice';
import { useShowMore } from '@/components/ui/show-more';
import { DropZone, PickButton } from './drop-zone';
import { covers, placeFiles } from './picked-files';
import { UploadList } from './upload-list';
import { missingAssetsIn, type Uploads } from './use-uploads';

interface AssetFieldsProps {
  uploads: Uploads;
  /** Of the last save, which may name files that the document lacks. */
  error: unknown;
  /** Shows nothing until a save has asked for files. */
  onDemand?: boolean;
}

/** The assets that are saved together with a document. */
export function AssetFields({ uploads, error, onDemand }: AssetFieldsProps) {
  const missing = missingAssetsIn(error).filter((path) => !covers(uploads.files, path));
  const { shown, more } = useShowMore(missing, 8, 100);
  if (onDemand && missing.length === 0 && uploads.files.length === 0) return null;
  return (
    <div className="flex flex-col gap-2">
      {missing.length > 0 && (
        <Notice tone="warning" title="Not saved: the document names files that it lacks">
          <ul aria-label="Missing assets" className="mt-1 flex flex-col gap-1">
            {shown.map((path) => (
              <li key={path} className="flex items-center justify-between gap-2">
                <span className="font-mono text-xs">{path}</span>
                <PickButton
                  picks="file"
                  size="small"
                  aria-label={`Choose ${path}`}
                  onFiles={(files) => uploads.add(files.map((file) => ({ ...file, path })))}
                >
                  Choose
                </PickButton>
              </li>
            ))}
          </ul>
          {more}
        </Notice>
      )}
      <DropZone
        compact
        title="Drop assets here"
        onFiles={(files) => uploads.add(placeFiles(files, missing))}
      >
        Files that the document names as a source.
      </DropZone>
      <UploadList uploads={uploads} />
    </div>
  );
}
