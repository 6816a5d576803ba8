import { eventIterator } from '@orpc/contract';
import { pageOf } from '@/lib/fleet/shapes/common';
import { driftGroup, driftQuery, driftRow } from '@/lib/fleet/shapes/drift';
import { historyEvent, historyQuery } from '@/lib/fleet/shapes/history';
import { overview as overviewShape, update } from '@/lib/fleet/shapes/overview';
import { route } from './route';

export const drift = {
  list: route('GET', '/drift', 'List differing properties, one row per host')
    .input(driftQuery)
    .output(pageOf(driftRow)),
  groups: route('GET', '/drift/groups', 'List differing properties, grouped across hosts')
    .input(driftQuery)
    .output(pageOf(driftGroup)),
};

export const history = {
  list: route('GET', '/history', 'List events, newest first')
    .input(historyQuery)
    .output(pageOf(historyEvent)),
};

export const overview = {
  get: route('GET', '/overview', 'Count hosts by status').output(overviewShape),
  updates: route('GET', '/updates', 'Follow what changes, as server-sent events').output(
    eventIterator(update),
  ),
};
