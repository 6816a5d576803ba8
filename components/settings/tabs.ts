export const SETTINGS_TABS = [
  { id: 'credentials', label: 'Credentials', adminOnly: true },
  { id: 'environments', label: 'Environments', adminOnly: false },
  { id: 'tags', label: 'Tag variables', adminOnly: false },
  { id: 'secrets', label: 'Secrets', adminOnly: false },
  { id: 'bundles', label: 'Bundles', adminOnly: false },
  { id: 'people', label: 'People', adminOnly: true },
  { id: 'tokens', label: 'API tokens', adminOnly: false },
] as const;
