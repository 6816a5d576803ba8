import { Crosshair } from 'lucide-react';
import { SearchBox } from '@/components/ui/filters';

export function TargetFilter(props: { value?: string; onChange: (target: string | null) => void }) {
  return (
    <SearchBox label="Host selector" placeholder="tag:web env:prod" icon={Crosshair} {...props} />
  );
}
