import clsx from 'clsx';
import {
  Ban,
  BellOff,
  CircleArrowUp,
  CircleCheck,
  CircleDashed,
  CircleX,
  Clock,
  ClockAlert,
  LoaderCircle,
  SkipForward,
  TriangleAlert,
  Undo2,
  Unplug,
  Wrench,
  type LucideIcon,
} from 'lucide-react';
import type { ResourceStatus, RunHostStatus, RunStatus, Status } from '@/lib/api/types';

export type Tone = 'good' | 'warning' | 'info' | 'bad' | 'away' | 'neutral';

export interface Look {
  label: string;
  icon: LucideIcon;
  tone: Tone;
}

export type AnyStatus = Status | ResourceStatus | RunStatus | RunHostStatus | 'passed';

export const STATUS_LOOKS: Record<AnyStatus, Look> = {
  compliant: { label: 'Compliant', icon: CircleCheck, tone: 'good' },
  drifted: { label: 'Drifted', icon: TriangleAlert, tone: 'warning' },
  pending: { label: 'Pending', icon: CircleArrowUp, tone: 'info' },
  failed: { label: 'Failed', icon: CircleX, tone: 'bad' },
  unreachable: { label: 'Unreachable', icon: Unplug, tone: 'away' },
  stale: { label: 'Stale', icon: ClockAlert, tone: 'neutral' },
  unchecked: { label: 'Unchecked', icon: CircleDashed, tone: 'neutral' },
  changed: { label: 'Changed', icon: Wrench, tone: 'good' },
  undone: { label: 'Undone', icon: Undo2, tone: 'info' },
  waived: { label: 'Waived', icon: BellOff, tone: 'neutral' },
  skipped: { label: 'Skipped', icon: SkipForward, tone: 'neutral' },
  queued: { label: 'Queued', icon: Clock, tone: 'neutral' },
  running: { label: 'Running', icon: LoaderCircle, tone: 'info' },
  succeeded: { label: 'Succeeded', icon: CircleCheck, tone: 'good' },
  passed: { label: 'Passed', icon: CircleCheck, tone: 'good' },
  cancelled: { label: 'Cancelled', icon: Ban, tone: 'neutral' },
};

/** Icon, word and colour together. */
export function Label({ look, pill }: { look: Look; pill?: boolean }) {
  const { label, icon: Icon, tone } = look;
  return (
    <span
      data-tone={tone}
      className={clsx(
        'inline-flex shrink-0 items-center gap-1.5 align-top font-medium whitespace-nowrap text-tone',
        pill && 'h-5.5 rounded-full bg-tone-soft pr-2.5 pl-2 text-xs',
      )}
    >
      <Icon className={clsx(Icon === LoaderCircle && 'animate-spin')} />
      {label}
    </span>
  );
}

export function StatusLabel({ status, pill }: { status: AnyStatus; pill?: boolean }) {
  return <Label look={STATUS_LOOKS[status]} pill={pill} />;
}

/** For tight places. The word is in the tooltip, and is read aloud. */
export function StatusIcon({ status }: { status: AnyStatus }) {
  const { label, icon: Icon, tone } = STATUS_LOOKS[status];
  return (
    <span data-tone={tone} role="img" aria-label={label} title={label} className="text-tone">
      <Icon className={clsx(Icon === LoaderCircle && 'animate-spin')} />
    </span>
  );
}
