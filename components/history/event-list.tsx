import type { HistoryEvent } from '@/lib/api/types';
import { EventRow } from './event-row';

const dayOf = (event: HistoryEvent) =>
  new Date(event.at).toLocaleDateString(undefined, { dateStyle: 'full' });

/** Events under the day on which they happened, in the reader's time zone. */
export function EventList({
  events,
  showHost = true,
}: {
  events: HistoryEvent[];
  showHost?: boolean;
}) {
  const days = [...new Set(events.map(dayOf))];
  return (
    <div className="@container divide-y">
      {days.map((day) => (
        <div key={day}>
          <p className="border-b bg-sunken px-4 py-2 text-xs font-medium text-muted">{day}</p>
          <ul aria-label={`Events of ${day}`} className="divide-y">
            {events
              .filter((event) => dayOf(event) === day)
              .map((event) => (
                <EventRow key={event.id} event={event} showHost={showHost} />
              ))}
          </ul>
        </div>
      ))}
    </div>
  );
}
