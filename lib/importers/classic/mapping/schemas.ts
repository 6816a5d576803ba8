/**
 * The properties of the resources that ship with classic DSC. After a name, `!` means required,
 * `[]` a list, `?` a boolean, `#` a number, and `{a,b}` the allowed values.
 */
const ENSURE = 'Ensure{Present,Absent}';
const CHECKSUM = 'Checksum{SHA-1,SHA-256,SHA-512,CreatedDate,ModifiedDate}';
const SCRIPTS = 'GetScript TestScript! SetScript';
const MEMBERS = 'Members[] MembersToInclude[] MembersToExclude[]';

const WINDOWS = {
  File: `DestinationPath! ${ENSURE} Type{File,Directory} SourcePath Contents ${CHECKSUM} Recurse?
    Force? MatchSource? Attributes[] Credential`,
  Archive: `Path! Destination! ${ENSURE} Validate? ${CHECKSUM} Force? Credential`,
  Environment: `Name! Value ${ENSURE} Path? Target[]`,
  Group: `GroupName! ${ENSURE} Description ${MEMBERS} Credential`,
  Log: 'Message',
  Package: `Name ProductId Path ${ENSURE} Arguments ReturnCode[]# LogPath Credential`,
  Registry: `Key! ValueName ${ENSURE} ValueData[] Hex? Force?
    ValueType{String,Binary,DWord,QWord,MultiString,ExpandString}`,
  Script: `${SCRIPTS} Credential`,
  Service: `Name! ${ENSURE} State{Running,Stopped,Ignore} StartupType{Automatic,Manual,Disabled}
    BuiltInAccount{LocalSystem,LocalService,NetworkService} Credential DisplayName Description Path
    Dependencies[] DesktopInteract? StartupTimeout# TerminateTimeout#`,
  User: `UserName! ${ENSURE} FullName Description Password Disabled? PasswordNeverExpires?
    PasswordChangeRequired? PasswordChangeNotAllowed?`,
  WindowsFeature: `Name! ${ENSURE} IncludeAllSubFeature? Source LogPath Credential`,
  WindowsProcess: `Path! Arguments ${ENSURE} WorkingDirectory StandardInputPath StandardOutputPath
    StandardErrorPath Credential`,
};

const LINUX = {
  nxFile: `DestinationPath! ${ENSURE} Type{file,directory,link} SourcePath Contents Checksum Recurse?
    Force? Links{follow,manage,ignore} Owner Group Mode`,
  nxFileLine: 'FilePath! ContainsLine DoesNotContainPattern',
  nxArchive: `SourcePath! DestinationPath! ${ENSURE} Checksum Force?`,
  nxEnvironment: `Name Value ${ENSURE} Path?`,
  nxGroup: `GroupName! ${ENSURE} ${MEMBERS} PreferredGroupID`,
  nxUser: `UserName! ${ENSURE} FullName Description Password Disabled? PasswordChangeRequired?
    HomeDirectory GroupID`,
  nxPackage: `Name! ${ENSURE} PackageManager FilePath PackageGroup? Arguments ReturnCode#`,
  nxScript: `${SCRIPTS} User Group`,
  nxService: 'Name! Controller Enabled? State{Running,Stopped}',
  nxSshAuthorizedKeys: `KeyComment! ${ENSURE} UserName Key`,
};

export type WindowsResource = keyof typeof WINDOWS;
export type LinuxResource = keyof typeof LINUX;

export interface PropertySchema {
  name: string;
  required: boolean;
  isList: boolean;
  type: 'string' | 'boolean' | 'number';
  allowed: string[] | undefined;
}

export interface ResourceSchema {
  name: WindowsResource | LinuxResource;
  isLinux: boolean;
  properties: PropertySchema[];
}

function parseProperty(notation: string): PropertySchema {
  return {
    name: notation.replace(/\W.*/, ''),
    required: notation.includes('!'),
    isList: notation.includes('[]'),
    type: notation.includes('?') ? 'boolean' : notation.includes('#') ? 'number' : 'string',
    allowed: /\{(.*)\}/.exec(notation)?.[1]?.split(','),
  };
}

const SCHEMAS = new Map(
  Object.entries({ ...WINDOWS, ...LINUX }).map(([name, notation]) => {
    const properties = notation.split(/\s+/).map(parseProperty);
    return [name.toLowerCase(), { name, isLinux: name in LINUX, properties } as ResourceSchema];
  }),
);

export function findSchema(resource: string): ResourceSchema | undefined {
  return SCHEMAS.get(resource.toLowerCase());
}
