import type { ReadContext } from '@/lib/engine/resources/builtin';
import type { ServiceProperties } from './definition';

export interface ServiceStatus {
  exists: boolean;
  /** `restarting` is a service that keeps dying and being started again. */
  state: 'running' | 'stopped' | 'restarting';
  /** Whether it stopped by accident. */
  hasFailed: boolean;
  /** Undefined where it cannot be switched, or was not asked for. */
  enabled?: boolean;
  masked: boolean;
  /** What a person should know about the above. */
  remarks?: string[];
}

export type ServiceAction =
  'start' | 'stop' | 'restart' | 'reload' | 'enable' | 'disable' | 'mask' | 'unmask';

export interface InitSystem {
  /** `peers` will be asked about next, so they may be read in the same go. */
  status(
    service: ServiceProperties,
    context: ReadContext,
    peers: ServiceProperties[],
  ): Promise<ServiceStatus>;
  perform(actions: ServiceAction[], name: string, context: ReadContext): Promise<void>;
}

export function missingService(name: string): Error {
  return new Error(
    `There is no service "${name}" on this host. Declare its package, and name that in dependsOn.`,
  );
}
