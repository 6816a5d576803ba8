import { usePathname } from 'next/navigation';
import { Fragment, useEffect, type ReactNode } from 'react';
import { createStore, useStore } from './store';

type Render = (close: () => void) => ReactNode;

const current = createStore<{ id: number; render: Render } | null>(null);
const close = () => current.set(null);
let opened = 0;

/** For a dialog that must outlast what opened it, such as a row of a live list. */
export const showDialog = (render: Render) => current.set({ id: ++opened, render });

export function DialogOutlet() {
  const dialog = useStore(current);
  const pathname = usePathname();
  useEffect(close, [pathname]);
  return dialog && <Fragment key={dialog.id}>{dialog.render(close)}</Fragment>;
}
