import type { Observation, Provider, ReadContext, Undo } from '@/lib/engine/resources/builtin';
import { withCheckedNames } from '@/lib/engine/resources/checked-names';
import type { ServiceProperties } from './definition';
import { detectInitSystem } from './detect';
import type { ServiceAction, ServiceStatus } from './init-system';

const mustBeStartable = ({ state, enabled }: ServiceProperties) =>
  state === 'running' || enabled === true;

function observe(service: ServiceProperties, status: ServiceStatus): Observation {
  const { state, enabled, masked } = service;
  const desired = {
    ...(state !== undefined && { state }),
    ...(enabled !== undefined && { enabled }),
    ...(masked !== undefined && { masked }),
  };
  // A service that is not installed is as stopped and as disabled as can be.
  const isMissing =
    !status.exists && (mustBeStartable(service) || Object.keys(desired).length === 0);
  if (isMissing) return { desired, actual: { _exist: false } };
  const actual = {
    state: status.state,
    ...(enabled !== undefined && { enabled: status.enabled ?? enabled }),
    masked: status.masked,
  };
  return { desired, actual };
}

/** In an order that works: a masked unit cannot be enabled, disabled or started. */
function plan(service: ServiceProperties, mend: ReadonlySet<string>): ServiceAction[] {
  const { state, enabled, masked } = service;
  const wants = (property: string) => mend.has(property) || mend.has('_exist');
  const actions: ServiceAction[] = [];
  if (masked === false && mend.has('masked')) actions.push('unmask');
  if (enabled !== undefined && wants('enabled')) actions.push(enabled ? 'enable' : 'disable');
  if (state !== undefined && wants('state')) actions.push(state === 'running' ? 'start' : 'stop');
  if (masked === true && mend.has('masked')) actions.push('mask');
  return actions;
}

async function liveState(name: string, context: ReadContext) {
  // Start at boot is read only for a service that declares it.
  const asked = { name, enabled: true };
  const { exists, state, enabled, masked } = await detectInitSystem().status(asked, context, []);
  const settings = {
    state: state === 'running' ? state : ('stopped' as const),
    ...(enabled !== undefined && { enabled }),
    masked,
  };
  return { exists, settings };
}

const undo: Undo<ServiceProperties> = {
  snapshot: async ({ name }, context) => (await liveState(name, context)).settings,

  restore({ identity: { name }, restore }, context) {
    // A unit that could not be switched had no value for enabled.
    const keys = Object.keys(restore).filter((key) => restore[key] !== null);
    const actions = plan({ name, ...restore }, new Set(keys));
    return detectInitSystem().perform(actions, name, context);
  },
};

const unchecked: Provider<ServiceProperties> = {
  async read(service, context, peers) {
    if (service.masked && mustBeStartable(service)) {
      throw new Error('A masked service cannot be running or enabled. Declare one or the other.');
    }
    const status = await detectInitSystem().status(service, context, peers);
    if (status.hasFailed) context.note(`${service.name} has failed.`);
    for (const remark of status.remarks ?? []) context.note(remark);
    return observe(service, status);
  },

  async change({ properties: service, actual, mend }, context) {
    const actions = plan(service, mend);
    const needsUnmasking = actions.includes('start') || actions.includes('enable');
    if (actual.masked === true && needsUnmasking && !actions.includes('unmask')) {
      throw new Error(`${service.name} is masked. Declare masked: false, and fix that too.`);
    }
    // Masking hides that a unit is enabled, and unmasking brings it back.
    if (actions.includes('unmask') && service.enabled === false) actions.push('disable');
    await detectInitSystem().perform(actions, service.name, context);
  },

  needsRefresh({ properties: service, changed }) {
    return service.state !== 'stopped' && !changed.has('state') && !changed.has('_exist');
  },

  async refresh({ properties: service, action }, context) {
    const init = detectInitSystem();
    const { state, hasFailed } = await init.status({ name: service.name }, context, []);
    // What notified it may be the cure for a service that died, but one that was stopped stays so.
    if (state === 'stopped' && !(hasFailed && service.state === 'running')) return false;
    const reloads = action === 'reload' && state === 'running';
    await init.perform([reloads ? 'reload' : 'restart'], service.name, context);
    return true;
  },

  undo,

  async capture({ name }, context) {
    const { exists, settings } = await liveState(name, context);
    if (!exists) throw new Error(`There is no service "${name}" on this host.`);
    const { masked, ...others } = settings;
    return masked ? { name, masked } : { name, ...others };
  },
};

const NAME = /^[A-Za-z0-9_][A-Za-z0-9_.:@\\-]*$/;

export const provider = withCheckedNames('service', NAME, unchecked);
