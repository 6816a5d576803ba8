import type { JsonObject } from '@/lib/engine/json/values';

export interface DemoHost {
  name: string;
  environment: 'production' | 'staging';
  tags: string[];
  variables?: JsonObject;
}

const production = (name: string, ...tags: string[]): DemoHost => ({
  name,
  environment: 'production',
  tags,
});

/** It works at first, and then goes away for good. */
export const LOST_HOST = 'backup-01';

export const HOSTS: DemoHost[] = [
  production('web-01', 'web', 'eu-west'),
  production('web-02', 'web', 'eu-west'),
  production('web-03', 'web', 'us-east'),
  production('web-04', 'web', 'us-east'),
  production('app-01', 'app', 'eu-west'),
  production('app-02', 'app', 'us-east'),
  production('db-01', 'database', 'eu-west'),
  production('db-02', 'database', 'us-east'),
  production('cache-01', 'cache', 'eu-west'),
  production(LOST_HOST, 'backup', 'us-east'),
  {
    name: 'web-staging',
    environment: 'staging',
    tags: ['web', 'eu-west'],
    variables: { domain: 'staging.shop.example.com' },
  },
  {
    name: 'app-staging',
    environment: 'staging',
    tags: ['app', 'eu-west'],
    variables: { release: '2.15.0-rc.1', logLevel: 'debug' },
  },
];
