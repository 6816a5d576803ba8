import clsx from 'clsx';
import NextLink from 'next/link';
import type { ComponentProps } from 'react';

/** Does not prefetch: a list holds hundreds of links, and their pages carry no data. */
export function Link(props: ComponentProps<typeof NextLink>) {
  return <NextLink prefetch={false} {...props} />;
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
