/** Whether all of `text` fits a pattern in which `*` stands for anything. Letter case is ignored. */
export function matchesWildcard(text: string, pattern: string): boolean {
  const subject = text.toLowerCase();
  const [head = '', ...parts] = pattern.toLowerCase().split('*');
  const tail = parts.pop();
  if (tail === undefined) return subject === head;
  if (!subject.startsWith(head)) return false;
  let position = head.length;
  for (const part of parts) {
    const found = subject.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return subject.length - tail.length >= position && subject.endsWith(tail);
}
