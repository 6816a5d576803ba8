import { eventIterator } from '@orpc/contract';
import { pageOf } from '@/lib/fleet/shapes/common';
import {
  acceptance,
  acceptInput,
  affected,
  driftGroup,
  driftPick,
  driftQuery,
  driftRow,
  newWaiver,
} from '@/lib/fleet/shapes/drift';
import {
  matrix,
  matrixQuery,
  overview as overviewShape,
  trend,
  trendQuery,
  update,
} from '@/lib/fleet/shapes/overview';
import { route } from './route';

export const drift = {
  list: route('GET', '/drift', 'List differing properties, one row per host')
    .input(driftQuery)
    .output(pageOf(driftRow)),
  groups: route('GET', '/drift/groups', 'List differing properties, grouped across hosts')
    .input(driftQuery)
    .output(pageOf(driftGroup)),
  waive: route('POST', '/drift/waive', 'Let drift stand for a time')
    .input(newWaiver)
    .output(affected),
  accept: route('POST', '/drift/accept', 'Declare the value that a host has')
    .input(acceptInput)
    .output(acceptance),
  unwaive: route('POST', '/drift/unwaive', 'End waivers now').input(driftPick).output(affected),
  resume: route('POST', '/drift/resume', 'Let auto-correct act again where it has paused')
    .input(driftPick)
    .output(affected),
};

export const overview = {
  get: route('GET', '/overview', 'Count hosts by status').output(overviewShape),
  trend: route('GET', '/overview/trend', 'Hosts by status over time')
    .input(trendQuery)
    .output(trend),
  matrix: route('GET', '/overview/matrix', 'The status of each configuration on each host')
    .input(matrixQuery)
    .output(matrix),
  updates: route('GET', '/updates', 'Follow what changes, as server-sent events').output(
    eventIterator(update),
  ),
};
