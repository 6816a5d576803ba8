import * as shape from '@/lib/fleet/shapes/imports';
import { route } from './route';

export const imports = {
  classic: route('POST', '/imports/classic', 'Create what classic DSC files declare, all or none')
    .input(shape.classicImportInput)
    .output(shape.classicImportResult),
};
