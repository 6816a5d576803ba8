import type { Block } from '@/lib/importers/classic/powershell/syntax/tree';
import { LanguageValue } from '@/lib/importers/classic/values/value';

export class ScriptBlock extends LanguageValue {
  readonly description = 'a script block';

  constructor(
    readonly block: Block,
    readonly file: string,
  ) {
    super();
  }
}

export class TypeName extends LanguageValue {
  readonly description = 'a type';

  constructor(readonly name: string) {
    super();
  }
}

/** `return`, `break`, `continue` or `exit` on its way to whatever it leaves. */
export class Jump {
  constructor(
    readonly word: string,
    readonly label?: string,
  ) {}
}

/** Runs `work`, and gives the jump that ended it if `stops` accepts that. */
export function untilJump(work: () => void, stops: (jump: Jump) => boolean): Jump | undefined {
  try {
    work();
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Jump && stops(thrown)) return thrown;
    throw thrown;
  }
}
