import { eventIterator } from '@orpc/contract';
import { z } from 'zod';
import { done } from '@/lib/fleet/shapes/common';
import * as shape from '@/lib/fleet/shapes/inventory';
import { route } from './route';

export const inventory = {
  import: route('POST', '/inventory/import', 'Add and update hosts from files, all or none')
    .input(shape.inventoryImport)
    .output(shape.importResult),
  unconfirmed: route('GET', '/inventory/unconfirmed', 'List the hosts that have no key pinned')
    .input(shape.unconfirmedQuery)
    .output(z.array(shape.unconfirmedHost)),
  scanKeys: route('POST', '/inventory/scan-keys', 'Ask those hosts for their keys')
    .input(shape.unconfirmedQuery)
    .output(eventIterator(shape.scannedHost)),
  confirmKeys: route('POST', '/inventory/confirm-keys', 'Pin the first key of many hosts')
    .input(shape.keyConfirmation)
    .output(done),
};
