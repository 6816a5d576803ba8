/** `action` completes "Only root can …". */
export function assertRoot(action: string): void {
  if (process.getuid?.() === 0) return;
  throw new Error(`Only root can ${action}. Turn on sudo for this host.`);
}
