import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { useState } from 'react';
import { Keys } from '@/components/keyboard/keys';
import { SCRIM, useFocusReturn } from '@/components/ui/dialog';
import { showDialog } from '@/components/ui/dialog-outlet';
import { StatusLabel } from '@/components/ui/status';
import { useCommands, useFound } from './use-commands';

function Palette({ onClose }: { onClose: () => void }) {
  const [search, setSearch] = useState('');
  const found = useFound(search);
  const groups = useCommands(search, found).filter(([, commands]) => commands.length > 0);
  const returnFocus = useFocusReturn();

  // Results arrive in turns, and Enter should take the best so far unless the person has moved.
  const [chosen, setChosen] = useState<{ value: string; first: string }>();
  const first = `${groups[0]?.[0]}:${groups[0]?.[1][0]?.label}`;

  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className={SCRIM}>
          <Dialog.Content
            aria-describedby={undefined}
            onCloseAutoFocus={returnFocus}
            className="w-full max-w-xl animate-appear overflow-clip rounded-xl border bg-raised shadow-float"
          >
            <Dialog.Title className="sr-only">Search and commands</Dialog.Title>
            <Command
              loop
              label="Search and commands"
              shouldFilter={false}
              vimBindings={false}
              value={chosen?.first === first ? chosen.value : first}
              onValueChange={(value) => setChosen({ value, first })}
            >
              <div className="flex items-center gap-2.5 border-b px-4">
                <Search className="size-4 text-muted" />
                <Command.Input
                  value={search}
                  onValueChange={setSearch}
                  placeholder="Find a host, a configuration or an action…"
                  className="h-12 min-w-0 flex-1 text-base outline-none"
                />
                <Keys keys={['Esc']} />
              </div>
              {groups.length === 0 && (
                <p className="p-6 text-center text-muted">
                  {found.isSearching ? 'Searching…' : 'Nothing matches.'}
                </p>
              )}
              <Command.List className="max-h-[min(30rem,70dvh)] scroll-py-8 overflow-y-auto px-1.5 outline-none">
                {groups.map(([heading, commands]) => (
                  <Command.Group
                    key={heading}
                    className="last:pb-1.5"
                    heading={
                      <span className="block px-2.5 pt-2.5 pb-1 text-xs font-medium text-muted">
                        {heading}
                      </span>
                    }
                  >
                    {commands.map(({ label, icon: Icon, detail, status, keys, run }, index) => (
                      <Command.Item
                        key={`${index}:${label}`}
                        value={`${heading}:${label}`}
                        onSelect={() => {
                          onClose();
                          run();
                        }}
                        className="flex h-8.5 cursor-pointer items-center gap-2.5 rounded-md px-2.5 aria-selected:bg-accent-soft"
                      >
                        <Icon className="text-muted" />
                        <span className="truncate">{label}</span>
                        <span className="min-w-0 flex-1 truncate text-xs text-muted">{detail}</span>
                        {status && <StatusLabel status={status} />}
                        {keys && <Keys keys={keys} />}
                      </Command.Item>
                    ))}
                  </Command.Group>
                ))}
              </Command.List>
            </Command>
          </Dialog.Content>
        </Dialog.Overlay>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

export const showPalette = () => showDialog((close) => <Palette onClose={close} />);
