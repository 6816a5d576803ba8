import { useSyncExternalStore } from 'react';

const never = () => () => {};
const modifierName = () => (/Mac|iP/.test(navigator.platform) ? '⌘' : 'Ctrl');

/** `mod` stands for ⌘ or Ctrl. */
export function Keys({ keys }: { keys: string[] }) {
  const modifier = useSyncExternalStore(never, modifierName, () => 'Ctrl');
  return (
    <span className="flex shrink-0 gap-1">
      {keys.map((key, index) => (
        <kbd
          key={index}
          className="min-w-5 rounded border bg-sunken px-1 text-center font-sans text-[11px] leading-4.5 text-muted capitalize"
        >
          {key === 'mod' ? modifier : key}
        </kbd>
      ))}
    </span>
  );
}
