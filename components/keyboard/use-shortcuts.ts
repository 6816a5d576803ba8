import { useRouter } from 'next/navigation';
import { useEffect } from 'react';
import { showPalette } from '@/components/palette/palette';
import { SECTIONS } from '@/components/shell/sections';
import { LIST_SHORTCUTS, useSingleKeys } from './shortcuts';
import { showShortcuts } from './shortcuts-dialog';

const CHORD_MS = 1500;
const TAKES_TEXT = 'input:not([type=checkbox]), textarea, select, .monaco-editor';

export function useShortcuts() {
  const router = useRouter();
  const [hasSingleKeys] = useSingleKeys();

  useEffect(() => {
    let goPressedAt = -Infinity;

    function actionFor(event: KeyboardEvent): (() => void) | undefined {
      const { key, target, ctrlKey, metaKey, altKey, timeStamp } = event;
      if (document.querySelector('[role=dialog], [role=menu]')) return undefined;
      if (ctrlKey || metaKey) return key === 'k' ? showPalette : undefined;
      const isTyping = target instanceof Element && target.closest(TAKES_TEXT);
      if (!hasSingleKeys || altKey || isTyping) return undefined;

      const followsGo = timeStamp - goPressedAt < CHORD_MS;
      goPressedAt = key === 'g' ? timeStamp : -Infinity;
      const section = followsGo && SECTIONS.find((candidate) => candidate.key === key);
      if (section) return () => router.push(section.href);
      return key === '?'
        ? showShortcuts
        : LIST_SHORTCUTS.find((shortcut) => shortcut.key === key)?.run;
    }

    function onKeyDown(event: KeyboardEvent) {
      const action = actionFor(event);
      if (!action) return;
      event.preventDefault();
      event.stopPropagation();
      action();
    }

    // In the capture phase, or the editor would take Ctrl+K for itself.
    window.addEventListener('keydown', onKeyDown, true);
    return () => window.removeEventListener('keydown', onKeyDown, true);
  }, [router, hasSingleKeys]);
}
