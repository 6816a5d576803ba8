'use client';

import { useMe } from '@/components/account/roles';
import { Loaded } from '@/components/ui/loaded';
import { Page } from '@/components/ui/page';
import { Tabs } from '@/components/ui/tabs';
import { CredentialsTab } from './credentials-tab';
import { PeopleTab } from './people-tab';
import { TokensTab } from './tokens-tab';

const TABS = [
  { id: 'credentials', label: 'Credentials', adminOnly: true, content: <CredentialsTab /> },
  { id: 'people', label: 'People', adminOnly: true, content: <PeopleTab /> },
  { id: 'tokens', label: 'API tokens', adminOnly: false, content: <TokensTab /> },
];

export function SettingsPage() {
  return (
    <Page title="Settings">
      <Loaded query={useMe()}>
        {({ role }) => (
          <Tabs label="Settings" tabs={TABS.filter((tab) => role === 'admin' || !tab.adminOnly)} />
        )}
      </Loaded>
    </Page>
  );
}
