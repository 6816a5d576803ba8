import { SECTIONS } from '@/components/shell/sections';
import { Dialog } from '@/components/ui/dialog';
import { showDialog } from '@/components/ui/dialog-outlet';
import { Choice } from '@/components/ui/field';
import { Keys } from './keys';
import { LIST_SHORTCUTS, useSingleKeys } from './shortcuts';

const GROUPS = {
  Anywhere: [
    { label: 'Search and commands', keys: ['mod', 'k'] },
    { label: 'These shortcuts', keys: ['?'] },
  ],
  'In the editor': [
    { label: 'Suggest', keys: ['Ctrl', 'Space'] },
    { label: 'Leave it', keys: ['Esc'] },
  ],
  'In a list': [
    ...LIST_SHORTCUTS.map(({ label, key }) => ({ label, keys: [key] })),
    { label: 'Open the row', keys: ['Enter'] },
  ],
  'Go to': SECTIONS.map(({ label, key }) => ({ label, keys: ['g', key] })),
};

function ShortcutsDialog({ onClose }: { onClose: () => void }) {
  const [isOn, setIsOn] = useSingleKeys();
  return (
    <Dialog title="Keyboard shortcuts" onClose={onClose}>
      <div className="grid gap-x-8 gap-y-4 sm:grid-cols-2">
        {Object.entries(GROUPS).map(([title, shortcuts]) => (
          <div key={title}>
            <h3 className="mb-1 text-xs font-medium text-muted">{title}</h3>
            <ul>
              {shortcuts.map(({ label, keys }) => (
                <li key={label} className="flex h-7 items-center justify-between gap-3">
                  {label}
                  <Keys keys={keys} />
                </li>
              ))}
            </ul>
          </div>
        ))}
      </div>
      <Choice label="Use single-key shortcuts" checked={isOn} onChange={setIsOn} />
    </Dialog>
  );
}

export const showShortcuts = () => showDialog((close) => <ShortcutsDialog onClose={close} />);
