export const WEB_SERVER = String.raw`# nginx in front of the shop.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
parameters:
  domain:
    type: string
    description: The name that the site answers to.
resources:
- name: nginx.conf
  type: Mooring/File
  properties:
    path: /etc/nginx/nginx.conf
    mode: "0644"
    content: |
      user www-data;
      worker_processes auto;
      pid /run/nginx.pid;

      events {
        worker_connections 4096;
      }

      http {
        sendfile on;
        server_tokens off;
        keepalive_timeout 30;
        client_max_body_size 8m;

        ssl_protocols TLSv1.2 TLSv1.3;
        ssl_session_cache shared:TLS:10m;

        access_log /var/log/nginx/access.log;
        error_log /var/log/nginx/error.log warn;

        include /etc/nginx/mime.types;
        include /etc/nginx/sites-enabled/*;
      }
- name: Web root
  type: Mooring/Directory
  properties:
    path: /srv/shop/public
    mode: "0755"
- name: Shop site
  type: Mooring/File
  dependsOn:
  - "[resourceId('Mooring/Directory', 'Web root')]"
  - "[resourceId('Mooring/File', 'nginx.conf')]"
  properties:
    path: /etc/nginx/sites-available/shop
    mode: "0644"
    variables:
      domain: "[parameters('domain')]"
    content: |
      server {
        listen 443 ssl;
        server_name {{ domain }};
        root /srv/shop/public;

        location /api/ {
          proxy_pass http://app.internal:8080;
        }
      }
- name: Enabled site
  type: Mooring/Link
  dependsOn:
  - "[resourceId('Mooring/File', 'Shop site')]"
  properties:
    path: /etc/nginx/sites-enabled/shop
    target: ../sites-available/shop
`;
