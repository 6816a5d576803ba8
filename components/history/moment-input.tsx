import { Input } from '@/components/ui/field';
import { fromLocalInput, toLocalInput } from './moments';

interface MomentInputProps {
  label: string;
  value?: string | null;
  edge?: 'start' | 'end';
  onChange: (moment: string | null) => void;
}

export function MomentInput({ label, value, edge = 'end', onChange }: MomentInputProps) {
  return (
    <span className="block w-54">
      <Input
        type="datetime-local"
        aria-label={label}
        step={1}
        max="9999-12-30T23:59:59"
        value={value ? toLocalInput(value) : ''}
        onChange={(event) => onChange(fromLocalInput(event.target.value, edge))}
        className={value ? 'tabular-nums' : 'text-muted'}
      />
    </span>
  );
}
