export const CACHE = String.raw`# Redis, for sessions and rendered pages.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
resources:
- name: Data folder
  type: Mooring/Directory
  properties:
    path: /var/lib/redis
    mode: "0750"
- name: redis.conf
  type: Mooring/File
  properties:
    path: /etc/redis/redis.conf
    mode: "0640"
    content: |
      bind 10.40.0.11
      protected-mode yes
      dir /var/lib/redis

      maxmemory 2gb
      maxmemory-policy noeviction
`;

/** A second revision, which the demo leaves unapplied. */
export const LARGER_CACHE = CACHE.replace('2gb', '6gb').replace('noeviction', 'allkeys-lru');
