import type { Label } from './display.js';
import type { Macro, MacroTable } from './macro.js';

interface Scope {
  readonly name: string;
  /** The offset of its closing brace, if it has one. */
  readonly end: number;
  readonly undo: (readonly [string, Macro | undefined])[];
  readonly label: Label | undefined;
  readonly float: boolean;
}

/** The TeX groups that are open. What is defined in one is forgotten at its end. */
export class Scopes {
  private readonly open: Scope[] = [];

  constructor(private readonly macros: MacroTable) {}

  /** The label of the `subequations` that is open. */
  get label(): Label | undefined {
    return this.open.at(-1)?.label;
  }

  get inFloat(): boolean {
    return this.open.at(-1)?.float ?? false;
  }

  enter(name: string, end = Infinity, label = this.label): void {
    this.open.push({ name, end, undo: [], label, float: this.inFloat || /figure|table|picture/.test(name) });
  }

  /** Ends the innermost group, if it is the one named. */
  leave(name: string): void {
    if (this.open.at(-1)?.name !== name) return;
    for (const [command, macro] of this.open.pop()?.undo.reverse() ?? []) this.macros.set(command, macro);
  }

  /** Ends the groups whose braces close before `offset`. */
  reach(offset: number): void {
    for (let scope; (scope = this.open.at(-1)) && scope.end < offset;) this.leave(scope.name);
  }

  undoAtEnd(change: readonly [string, Macro | undefined]): void {
    this.open.at(-1)?.undo.push(change);
  }
}
