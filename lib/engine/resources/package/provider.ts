import type { Provider } from '@/lib/engine/resources/builtin';
import { changePackages } from './change';
import type { PackageProperties } from './definition';
import { observePackage } from './observe';

export const provider: Provider<PackageProperties> = {
  read: observePackage,
  change: (request, context) => changePackages([request], context),
};
