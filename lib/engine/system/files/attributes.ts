import type { ReadContext } from '@/lib/engine/resources/builtin';
import { findCommand } from '@/lib/engine/system/find-command';
import { runCommand } from '@/lib/engine/system/run-command';
import { CAN_PIN_FOLDERS } from './folder';

let hasGnuCopy: boolean | undefined;

/** Node has no calls for extended attributes. GNU cp has, and BusyBox's has not. */
async function canCopyAttributes(context: ReadContext): Promise<boolean> {
  if (!CAN_PIN_FOLDERS || context.root !== undefined || !findCommand('cp')) return false;
  hasGnuCopy ??= (await runCommand('cp', ['--help'], context)).stdout.includes('--attributes-only');
  return hasGnuCopy;
}

/** Copies the mode, ACL, SELinux label and other extended attributes between two open files. */
export async function copyAttributes(from: number, to: number, context: ReadContext) {
  if (!(await canCopyAttributes(context))) return;
  const files = [from, to].map((descriptor) => `/proc/${process.pid}/fd/${descriptor}`);
  const options = ['--attributes-only', '--preserve=mode,xattr'];
  const { exitCode, stderr } = await runCommand('cp', [...options, ...files], context);
  if (exitCode !== 0 && !/not supported/i.test(stderr)) {
    context.note(`Some extended attributes could not be kept: ${stderr.trim()}`);
  }
}
