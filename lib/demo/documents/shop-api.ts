export const SHOP_API = String.raw`# The service behind the shop.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
parameters:
  release:
    type: string
    description: The release that is live.
  logLevel:
    type: string
    defaultValue: info
    allowedValues: [debug, info, warn]
resources:
- name: Release folder
  type: Mooring/Directory
  properties:
    path: "[concat('/opt/shop/releases/', parameters('release'))]"
    mode: "0755"
- name: Current release
  type: Mooring/Link
  dependsOn:
  - "[resourceId('Mooring/Directory', 'Release folder')]"
  properties:
    path: /opt/shop/current
    target: "[concat('releases/', parameters('release'))]"
- name: API settings
  type: Mooring/Settings
  properties:
    path: /etc/shop/api.env
    format: env
    mode: "0600"
    values:
      LOG_LEVEL: "[parameters('logLevel')]"
      PORT: "8080"
- name: Database password
  type: Mooring/File
  properties:
    path: /etc/shop/db-password
    mode: "0600"
    content: "[secret('DB_PASSWORD')]"
- name: Service unit
  type: Mooring/File
  properties:
    path: /etc/systemd/system/shop-api.service
    mode: "0644"
    content: |
      # Managed by Mooring.
      [Unit]
      Description=Shop API

      [Service]
      User=shop
      EnvironmentFile=/etc/shop/api.env
      ExecStart=/opt/shop/current/bin/api
      Restart=on-failure

      [Install]
      WantedBy=multi-user.target
`;
