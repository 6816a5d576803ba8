const shortName = (name: string) => name.replace(/\..*/, '');

/**
 * Debian resolves a host's own name through 127.0.1.1, and sudo stalls when it cannot. The old
 * name's domain and any aliases on that line are kept.
 */
export function renameInHosts(text: string, oldName: string, newName: string): string {
  const [oldShort, newShort] = [shortName(oldName).toLowerCase(), shortName(newName)];
  const line = /^(127\.0\.1\.1[ \t]+)([^#\r\n]*[^#\s])/gm;
  return text.replace(line, (whole, address: string, list: string) => {
    const names = list.split(/[ \t]+/);
    const isOld = (name: string) => shortName(name).toLowerCase() === oldShort;
    if (!names.some(isOld)) return whole;
    const renamed = names.map((name) => {
      if (!isOld(name)) return name;
      const isQualified = name.includes('.') && newName.includes('.');
      return isQualified ? newName : newShort + name.slice(oldShort.length);
    });
    const all = renamed.includes(newName) ? renamed : [newName, ...renamed];
    return address + [...new Set(all)].join(' ');
  });
}
