import { CannotEvaluate } from '@/lib/importers/classic/errors';
import type { Argument } from '@/lib/importers/classic/powershell/syntax/tree';
import { Table } from '@/lib/importers/classic/values/table';
import { listOf, type Value } from '@/lib/importers/classic/values/value';
import type { Context } from './context';
import { settled } from './convert';
import { evaluate, orUnknown } from './evaluate';

/** `-Name`, `-Name:value` or `value`. A value that could not be worked out is `Unknown`. */
export interface Given {
  name?: string;
  value?: Value;
}

export interface Slot {
  name: string;
  isSwitch: boolean;
  aliases: string[];
}

/** `Name`, `Name|Alias`, or `Name?` for a switch, in positional order and parted by spaces. */
export function slotsOf(signature: string): Slot[] {
  return signature.split(' ').map((word) => {
    const [name = '', ...aliases] = word.replace('?', '').split('|');
    return { name, aliases, isSwitch: word.endsWith('?') };
  });
}

const COMMON = slotsOf(
  'Verbose|vb? Debug? ErrorAction|ea WarningAction|wa InformationAction ErrorVariable|ev',
);

export function evaluateArguments(args: Argument[], context: Context): Given[] {
  return args.flatMap(({ name, value, splat }): Given[] => {
    if (!value) return [{ name }];
    if (!splat) return [{ name, value: orUnknown(() => evaluate(value, context)) }];
    const splatted = settled(evaluate(value, context));
    if (!(splatted instanceof Table)) return listOf(splatted).map((item) => ({ value: item }));
    return splatted.entries().map(([key, item]) => ({ name: key, value: item }));
  });
}

/** A name may be cut short while it still means one parameter. */
function findSlot(slots: Slot[], written: string): Slot | undefined {
  const wanted = written.toLowerCase();
  const namesOf = ({ name, aliases }: Slot) => [name, ...aliases].map((each) => each.toLowerCase());
  const exact = slots.find((slot) => namesOf(slot).includes(wanted));
  const partial = slots.filter((slot) => namesOf(slot).some((name) => name.startsWith(wanted)));
  return exact ?? (partial.length === 1 ? partial[0] : undefined);
}

/** Matches arguments to parameters. `rest` has the positional ones that were left over. */
export function bind(
  command: string,
  slots: Slot[],
  args: Given[],
): { bound: Table; rest: Value[] } {
  const bound = new Table();
  const rest: Value[] = [];
  const pending = [...args];
  for (let given = pending.shift(); given; given = pending.shift()) {
    if (given.name === undefined) {
      rest.push(given.value ?? null);
      continue;
    }
    const own = findSlot(slots, given.name);
    const slot = own ?? findSlot(COMMON, given.name);
    if (!slot) {
      throw new CannotEvaluate(`The import knows no -${given.name} for ${command}. Remove it.`);
    }
    let { value } = given;
    if (value === undefined) {
      if (!slot.isSwitch && (pending.length === 0 || pending[0]?.name !== undefined)) {
        throw new CannotEvaluate(`-${given.name} of ${command} needs a value.`);
      }
      value = slot.isSwitch ? true : (pending.shift()?.value ?? null);
    }
    if (own) bound.set(own.name, value);
  }
  for (const { name, isSwitch } of slots) {
    if (rest.length > 0 && !isSwitch && !bound.has(name)) bound.set(name, rest.shift() ?? null);
  }
  return { bound, rest };
}
