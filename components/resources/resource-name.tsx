import clsx from 'clsx';

interface ResourceNameProps {
  name: string;
  type: string | null;
  parents?: string[];
  className?: string;
}

export const shortType = (type: string) => type.replace(/^Mooring\//, '');

export function ResourceName({ name, type, parents = [], className }: ResourceNameProps) {
  const path = [...parents, name].join(' › ');
  return (
    <span className={clsx('min-w-0 truncate', className)} title={type ? `${path} (${type})` : path}>
      <span className="font-medium">{path}</span>{' '}
      {type && <span className="ml-0.5 text-xs text-muted">{shortType(type)}</span>}
    </span>
  );
}

/** Tells instances apart within one host's results. */
export const instanceKey = (resource: {
  configuration: string;
  parents: string[];
  type: string;
  name: string;
}) => JSON.stringify([resource.configuration, resource.parents, resource.type, resource.name]);
