import { importInventory } from '@/lib/fleet/inventory/import';
import { confirmKeys, listUnconfirmed, scanKeys } from '@/lib/fleet/inventory/keys';
import { api, call, perform } from './base';

export const inventory = {
  import: api.inventory.import.handler(call(importInventory)),
  unconfirmed: api.inventory.unconfirmed.handler(call(listUnconfirmed)),
  scanKeys: api.inventory.scanKeys.handler(call(scanKeys)),
  confirmKeys: api.inventory.confirmKeys.handler(perform(confirmKeys)),
};
