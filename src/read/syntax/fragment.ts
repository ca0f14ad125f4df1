import type { Span } from '../../expr/span.js';
import type { Macros } from '../document/macro.js';
import { cover, type Run, runOf } from './atom.js';
import { withoutLayout } from './brackets.js';
import { latexAtoms } from './latex.js';
import { type Clause, clausesOf } from './layout.js';
import { plainAtoms, type PlainParser } from './plain.js';
import { FormulaText } from './unicode.js';

/** Some mathematics, as text. */
export interface Fragment {
  readonly pieces: readonly [Span, ...Span[]];
  readonly syntax: 'latex' | 'plain';
  readonly macros: Macros;
}

export function spanOf({ pieces }: Fragment): Span {
  return cover(pieces[0], pieces.at(-1) ?? pieces[0]);
}

/** The part of a fragment that lies within `span`. */
export function clip(fragment: Fragment, span: Span): Fragment {
  const [first = span, ...rest] = fragment.pieces
    .filter(({ source }) => source === span.source)
    .map((piece) => ({
      ...piece,
      start: Math.max(piece.start, span.start),
      end: Math.min(piece.end, span.end),
    }))
    .filter(({ start, end }) => start < end);
  return { ...fragment, pieces: [first, ...rest] };
}

/** Turns fragments into atoms, each once. */
export class Typesetter {
  private readonly done = new WeakMap<Fragment, Run>();

  /** `plain` is needed only if there is plain text. */
  constructor(private readonly plain: PlainParser | undefined) {}

  /** One expression, or several with commas between them. */
  run(fragment: Fragment): Run {
    const { items, span } = this.atoms(fragment);
    return runOf(withoutLayout(items), span);
  }

  /** The formulas of a display. */
  clauses(fragment: Fragment): [Clause, ...Clause[]] {
    const { items, span } = this.atoms(fragment);
    return clausesOf(items, span);
  }

  private atoms(fragment: Fragment): Run {
    let run = this.done.get(fragment);
    if (!run) {
      const text = new FormulaText(fragment.pieces, fragment.syntax);
      const parser = fragment.syntax === 'plain' ? this.plain : undefined;
      if (fragment.syntax === 'plain' && !parser) throw new Error('the plain-text parser is not loaded');
      run = {
        items: parser ? plainAtoms(text, parser) : latexAtoms(text, fragment.macros),
        span: spanOf(fragment),
      };
      this.done.set(fragment, run);
    }
    return run;
  }
}
