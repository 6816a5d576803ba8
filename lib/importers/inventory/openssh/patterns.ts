export const isPattern = (text: string) => /^!|[*?]/.test(text);

/** Steps back only to the last `*`, so that no pattern can make it slow. */
function matches(name: string, pattern: string): boolean {
  let [inName, inPattern] = [0, 0];
  let star: { inName: number; inPattern: number } | undefined;
  while (inName < name.length) {
    const wanted = pattern[inPattern++];
    if (wanted === '*') star = { inName, inPattern };
    else if (wanted === '?' || wanted === name[inName]) inName++;
    else if (star) [inName, inPattern] = [++star.inName, star.inPattern];
    else return false;
  }
  return /^\**$/.test(pattern.slice(inPattern));
}

/** As in OpenSSH: some pattern matches, and none that starts with `!` does. */
export function matchesPatterns(name: string, patterns: string[]): boolean {
  const matching = patterns.filter((pattern) => matches(name, pattern.replace(/^!/, '')));
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}
