import {
  Bell,
  BellOff,
  CheckCheck,
  CircleArrowUp,
  CircleCheck,
  CircleX,
  Pause,
  Play,
  Plug,
  Power,
  ShieldAlert,
  ShieldCheck,
  TriangleAlert,
  Undo2,
  Unplug,
  Wrench,
} from 'lucide-react';
import type { Look } from '@/components/ui/status';
import type { EventKind } from '@/lib/api/types';

/** `actorIs` says what the event's actor did: made the change, or only ran the check that saw it. */
export const EVENT_KINDS: Record<EventKind, Look & { actorIs: 'author' | 'witness' }> = {
  drifted: { label: 'Drifted', icon: TriangleAlert, tone: 'warning', actorIs: 'witness' },
  corrected: { label: 'Corrected', icon: Wrench, tone: 'good', actorIs: 'author' },
  changed: { label: 'Changed', icon: CircleArrowUp, tone: 'info', actorIs: 'author' },
  resolved: { label: 'Resolved', icon: CircleCheck, tone: 'neutral', actorIs: 'witness' },
  undone: { label: 'Undone', icon: Undo2, tone: 'info', actorIs: 'author' },
  waived: { label: 'Waived', icon: BellOff, tone: 'neutral', actorIs: 'author' },
  'waiver-ended': { label: 'Waiver ended', icon: Bell, tone: 'warning', actorIs: 'author' },
  accepted: { label: 'Accepted', icon: CheckCheck, tone: 'info', actorIs: 'author' },
  paused: { label: 'Paused', icon: Pause, tone: 'warning', actorIs: 'author' },
  resumed: { label: 'Resumed', icon: Play, tone: 'neutral', actorIs: 'author' },
  rebooted: { label: 'Rebooted', icon: Power, tone: 'info', actorIs: 'author' },
  failed: { label: 'Failed', icon: CircleX, tone: 'bad', actorIs: 'witness' },
  unreachable: { label: 'Unreachable', icon: Unplug, tone: 'away', actorIs: 'witness' },
  reconnected: { label: 'Reconnected', icon: Plug, tone: 'neutral', actorIs: 'witness' },
  'host-key-changed': { label: 'Key changed', icon: ShieldAlert, tone: 'bad', actorIs: 'witness' },
  'host-key-accepted': {
    label: 'Key accepted',
    icon: ShieldCheck,
    tone: 'neutral',
    actorIs: 'author',
  },
};
