const OPENER = '[data-row-action="open"]';

const focusedRow = () => document.activeElement?.closest('[data-row]');

export function moveRowFocus(step: 1 | -1) {
  const rows = [...document.querySelectorAll(`main [data-row]:has(${OPENER})`)];
  const at = rows.findIndex((row) => row === focusedRow());
  const row = rows[at < 0 ? 0 : at + step];
  row?.querySelector<HTMLElement>(OPENER)?.focus({ preventScroll: true });
  row?.scrollIntoView({ block: 'nearest' });
}

/** Presses the control that the focused row marks with `data-row-action`, if it has one. */
export function actOnRow(action: 'select' | 'fix' | 'menu') {
  const control = focusedRow()?.querySelector<HTMLElement>(`[data-row-action="${action}"]`);
  // A menu opens on a key or a pointer going down, and ignores a bare click.
  if (control?.ariaHasPopup) {
    control.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true }));
  } else {
    control?.click();
  }
}

export const focusSearch = () =>
  document.querySelector<HTMLElement>('main input[type="search"]')?.focus();
