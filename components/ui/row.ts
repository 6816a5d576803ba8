import type { MouseEvent } from 'react';

/**
 * Spread on a row, so that a click anywhere acts as one on the link or button that carries
 * `data-row-action="open"`. The keyboard moves between rows by the same marks.
 */
export const clickableRow = {
  'data-row': '',
  onClick(event: MouseEvent<HTMLElement>) {
    const { target, currentTarget: row } = event;
    // React also bubbles clicks out of menus and dialogs that the row has opened elsewhere.
    if (!(target instanceof Element) || !row.contains(target)) return;
    if (target.closest('a, button, input, label') || window.getSelection()?.toString()) return;
    row.querySelector<HTMLElement>('[data-row-action="open"]')?.click();
  },
};

export const ROW_HOVER = 'cursor-pointer hover:bg-sunken has-focus-visible:bg-sunken';
