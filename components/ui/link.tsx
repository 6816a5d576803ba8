import clsx from 'clsx';
import NextLink from 'next/link';
import { useState, type ComponentProps } from 'react';

/** Fetches its page when the pointer arrives: soon enough to feel instant, in a list of hundreds. */
export function Link({ onPointerEnter, ...props }: ComponentProps<typeof NextLink>) {
  const [isWanted, setIsWanted] = useState(false);
  return (
    <NextLink
      {...props}
      prefetch={isWanted}
      onPointerEnter={(event) => {
        setIsWanted(true);
        onPointerEnter?.(event);
      }}
    />
  );
}

/** A name that leads somewhere. It is cut to fit, and whole in its tooltip. */
export function NameLink(props: { href: string; children: string; className?: string }) {
  return (
    <Link
      {...props}
      title={props.children}
      className={clsx('quiet-link truncate', props.className)}
    />
  );
}
