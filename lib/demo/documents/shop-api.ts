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
- name: Settings file
  type: Mooring/File
  properties:
    path: /etc/shop/api.env
    mode: "0600"
- name: Log level
  type: Mooring/FileLine
  dependsOn:
  - "[resourceId('Mooring/File', 'Settings file')]"
  properties:
    path: /etc/shop/api.env
    match: ^LOG_LEVEL=
    line: "[concat('LOG_LEVEL=', parameters('logLevel'))]"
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
