import type { ClassicNode, Manager } from '@/lib/importers/classic/model';
import type { ImportedSettings } from '@/lib/importers/classic/result';
import type { Session } from '@/lib/importers/classic/session';
import { Deferred, whyDeferred } from '@/lib/importers/classic/values/deferred';
import { parseBoolean } from '@/lib/importers/classic/values/given';
import { Unknown } from '@/lib/importers/classic/values/value';

const MODES = new Map<string, ImportedSettings['mode']>([
  ['applyonly', 'apply-once'],
  ['applyandmonitor', 'monitor'],
  ['applyandautocorrect', 'auto-correct'],
  ['monitoronly', 'monitor'],
]);
const LONGEST_MINUTES = 31 * 24 * 60;

const PULL_BLOCK =
  /^((Configuration|Resource)Repository(Web|Share)|ReportServerWeb|PartialConfiguration|SignatureValidation|(MSFT|OMI)_((Web|File)(Download|Resource|Report)Manager|PartialConfiguration|SignatureValidation))$/i;

/** Whether it is one of the blocks of a meta-configuration that say where to pull from. */
export function isPullBlock(type: string): boolean {
  return PULL_BLOCK.test(type);
}

export function explainPullBlock(type: string): string {
  const remedy = /partial/i.test(type)
    ? 'Import each partial configuration by itself, and assign them all to the host.'
    : 'Mooring pushes documents over SSH and keeps the reports itself.';
  return `${type} is not imported. ${remedy}`;
}

/** Undefined when the setting is absent, or cannot be used and is reported. */
function readSetting<Result>(
  { at, properties }: Manager,
  name: string,
  parse: (text: string) => Result | undefined,
  session: Session,
): Result | undefined {
  const value = properties.get(name) ?? '';
  if (value instanceof Unknown) session.fail(at, value.failure, `It decides ${name}.`);
  else if (value instanceof Deferred)
    session.warn(at, `${name} is left at its default: it ${whyDeferred(value)}`);
  else if (value !== '') {
    const result = parse(String(value));
    if (result === undefined)
      session.error(at, `${name} has a value that it cannot take. Correct it.`);
    return result;
  }
  return undefined;
}

const toMinutes = (text: string) =>
  /^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= LONGEST_MINUTES
    ? Number(text)
    : undefined;

function managerSettings(manager: Manager, isLinux: boolean, session: Session): ImportedSettings {
  const read = <Result>(name: string, parse: (text: string) => Result | undefined) =>
    readSetting(manager, name, parse, session);
  const mode = read('ConfigurationMode', (text) => MODES.get(text.toLowerCase())) ?? 'monitor';
  const minutes = read('ConfigurationModeFrequencyMins', toMinutes) ?? (isLinux ? 30 : 15);
  const reboot = read('RebootNodeIfNeeded', parseBoolean) ?? false;
  const isDisabled = read('RefreshMode', (text) => /^disabled$/i.test(text));
  if (isDisabled)
    session.warn(
      manager.at,
      'RefreshMode is Disabled, so the mode is monitor, which changes no host.',
    );
  if (read('ActionAfterReboot', (text) => /^stop/i.test(text))) {
    session.warn(
      manager.at,
      'StopConfiguration has no equivalent: after a reboot, a run carries on.',
    );
  }
  return { mode: isDisabled ? 'monitor' : mode, intervalSeconds: minutes * 60, reboot };
}

/** The settings of the assignment. With a manager, its own defaults fill in what it leaves out. */
export function settingsOf(
  { manager, reboot, instances }: ClassicNode,
  session: Session,
): ImportedSettings {
  const isLinux = instances.some(({ module }) => /^nx/i.test(module ?? ''));
  return { ...(manager && managerSettings(manager, isLinux, session)), ...(reboot && { reboot }) };
}
