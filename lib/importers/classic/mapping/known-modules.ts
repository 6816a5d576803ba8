export const IN_BOX = 'PSDesiredStateConfiguration';

const SHARED =
  'Archive|Environment|Group|Registry|Script|Service|User|WindowsFeature|WindowsProcess|' +
  'WindowsOptionalFeature|WindowsPackageCab';
const NETWORK =
  'DefaultGatewayAddress|DhcpClient|Dns(ClientGlobalSetting|ConnectionSuffix|ServerAddress)|' +
  'Firewall(Profile)?|HostsFile|IPAddress(Option)?|Net(Adapter.*|BIOS|ConnectionProfile|IPInterface)|' +
  'NetworkTeam.*|ProxySettings|Route|WaitForNetworkTeam|WeakHost.*|WinsS.*';
const COMPUTER =
  'Computer|OfflineDomainJoin|PowerPlan|ScheduledTask|VirtualMemory|PowerShellExecutionPolicy';
const DIRECTORY = 'AD(?!cs|fs).*|WaitForADDomain';
const WEB =
  'Iis.*|SslSettings|Web(Application.*|AppPool.*|ConfigKeyValue|ConfigProperty.*|Site.*|VirtualDirectory)';
const STORAGE =
  'Disk(AccessPath)?|MountImage|OpticalDiskDriveLetter|WaitFor(Disk|Volume)|VirtualHardDisk';
const CERTIFICATES = 'CertReq|Certificate(Import|Export)|PfxImport|WaitForCertificateServices';
const CLUSTER = 'Cluster.*|WaitForCluster';

/**
 * The resource names of widely used modules. A script says only which modules it imports, and
 * PowerShell would look inside them to learn which has which resource.
 */
export const KNOWN_MODULES = Object.entries({
  [IN_BOX]: `${SHARED}|File|Log|Package|WaitFor(All|Any|Some)`,
  PSDscResources: `${SHARED}|MsiPackage`,
  nx: 'nx(?!(Firewall|IPAddress|DNSServerAddress|Computer)$).*',
  nxtools: 'nx(File|FileLine|FileContentReplace|Group|User|Package|Script|Service)',
  nxNetworking: 'nx(Firewall|IPAddress|DNSServerAddress)',
  nxComputerManagement: 'nxComputer',
  xPSDesiredStateConfiguration: `x(${SHARED}|MsiPackage|Package|RemoteFile|DscWebService|PSEndpoint|FileUpload)`,
  xNetworking: `x(${NETWORK})`,
  NetworkingDsc: NETWORK,
  xComputerManagement: `x(${COMPUTER})`,
  ComputerManagementDsc:
    `${COMPUTER}|IEEnhancedSecurityConfiguration|PendingReboot|PSResourceRepository|RemoteDesktopAdmin|` +
    'Smb(Share|ServerConfiguration)|System(Locale|Protection|RestorePoint)|TimeZone|' +
    'UserAccountControl|Windows(Capability|EventLog)',
  xActiveDirectory: `x(${DIRECTORY})`,
  ActiveDirectoryDsc: DIRECTORY,
  xAdcsDeployment: 'xAdcs.*',
  ActiveDirectoryCSDsc: 'Adcs.*',
  AdfsDsc: 'Adfs.*',
  xWebAdministration: `x(${WEB})|WebApplicationHandler`,
  WebAdministrationDsc: WEB,
  xStorage: `x(${STORAGE})`,
  StorageDsc: STORAGE,
  xCertificate: `x(${CERTIFICATES})`,
  CertificateDsc: CERTIFICATES,
  xFailOverCluster: `x(${CLUSTER})`,
  FailoverClusterDsc: CLUSTER,
  xDhcpServer: 'xDhcpServer.*|Dhcp(Policy|Scope|Server|Reserved).*',
  xDnsServer: 'xDns(Record.*|ARecord|Server(?!Address).*)',
  DnsServerDsc: 'Dns(Record.*|Server(?!Address).*)',
  xSQLServer: 'xSQL(Server|AO|Alias|Database).*|xWaitForAvailabilityGroup',
  SqlServerDsc: 'Sql.*|WSFC.*',
  SharePointDsc: 'SP(?!O).*',
  xExchange: 'xExch.*',
  'xHyper-V': 'x(VM.*|Vhd.*)',
  HyperVDsc: 'VM.*|Vhd.*',
  xSmbShare: 'xSmbShare',
  xPendingReboot: 'xPendingReboot',
  xTimeZone: 'xTimeZone',
  xWindowsUpdate: 'x(Hotfix|WindowsUpdateAgent|MicrosoftUpdate)',
  xRemoteDesktopAdmin: 'xRemoteDesktopAdmin',
  xRemoteDesktopSessionHost: 'xRD.*',
  xSystemSecurity: 'x(IEEsc|UAC|FileSystemAccessRule)',
  xCredSSP: 'xCredSSP',
  cChoco: 'cChoco.*',
  cNtfsAccessControl: 'cNtfs.*',
  SecurityPolicyDsc: 'AccountPolicy|SecurityOption|SecurityTemplate|UserRightsAssignment',
  AuditPolicyDsc: 'AuditPolicy.*',
  DFSDsc: 'DFS.*',
  PackageManagement: 'PackageManagement(Source)?',
  PowerShellGet: 'PS(Module|Repository)',
}).map(([module, names]) => ({ module, resources: new RegExp(`^(${names})$`, 'i') }));
