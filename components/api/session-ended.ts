import { createStore } from '@/components/ui/store';

/** True from the first refused request until the person signs in again. */
export const sessionEnded = createStore(false);
