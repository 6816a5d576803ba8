import { useDraft } from '@/components/ui/use-stored';

interface NewConfigurationDraft {
  name: string;
  target: string;
  document: string;
}

/** Each source has a draft of its own, so that starting from one never replaces typed text. */
export const useNewConfigurationDraft = (source: string) =>
  useDraft<NewConfigurationDraft>(`new-configuration:${source}`);
