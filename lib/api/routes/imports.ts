import { importClassicFiles } from '@/lib/fleet/imports/import';
import { api, call } from './base';

export const imports = {
  classic: api.imports.classic.handler(call(importClassicFiles)),
};
