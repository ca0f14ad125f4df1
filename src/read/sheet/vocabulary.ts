/** The first pass. Order does not matter in a sheet, so every name is known before any formula is read. */
import { enterHead, enterUses, indexLetters } from '../meaning/heads.js';
import { binding, type Scope, Vocabulary } from '../meaning/scope.js';
import {
  asArguments,
  bareLetter,
  isRelation,
  isSign,
  type Run,
  runOf,
  splitAtCommas,
} from '../syntax/atom.js';
import type { Fragment, Typesetter } from '../syntax/fragment.js';
import type { Draft } from './draft.js';
import { type Equation, membersOf } from './equations.js';
import type { Problems } from './problems.js';

/** The letter that stands for the order in the `moments` of a transform. */
export const ORDER_LETTER = 'k';

/** The letters that a statement makes indices for itself: those of its `for`, and the `r` of `\gamma_r in disk`. */
export function ownLetters(draft: Draft, typesetter: Typesetter): string[] {
  const letters = draft.conditions
    .map((fragment) => typesetter.run(fragment))
    .filter(({ items }) => items.some(isRelation))
    .flatMap(indexLetters);
  if (draft.kind !== 'solve' || draft.target?.kind !== 'disk') return letters;
  const rank = bareLetter(typesetter.run(draft.target.head).items.at(-1)?.sub?.items.at(-1));
  return rank ? [...letters, rank] : letters;
}

/** The items of `$X$, $Y$` or of `$X, Y$`, each with its fragment. */
export function itemsOf(fragments: readonly Fragment[], typesetter: Typesetter): [Run, Fragment][] {
  return fragments.flatMap((fragment) => {
    const whole = typesetter.run(fragment);
    const items = isSign(whole.items.at(-1), '.') ? whole.items.slice(0, -1) : whole.items;
    return splitAtCommas(runOf(items, whole.span)).map((run): [Run, Fragment] => [run, fragment]);
  });
}

export function vocabularyOf(
  drafts: readonly Draft[],
  equations: readonly Equation[],
  typesetter: Typesetter,
  problems: Problems,
): Vocabulary {
  const vocabulary = new Vocabulary();
  const scopeOf = (draft: Draft, { syntax }: Fragment): Scope => ({
    vocabulary,
    findings: { note() {}, transform() {} },
    syntax,
    bound: new Set(ownLetters(draft, typesetter)),
    depth: 0,
  });
  const each = (visit: (draft: Draft) => void) =>
    drafts.forEach((draft) => problems.attempt(() => visit(draft)));
  each((draft) => {
    if (draft.kind !== 'index' && draft.kind !== 'sweep') return;
    const letters = itemsOf(draft.names, typesetter).flatMap(([run]) => indexLetters(run));
    for (const letter of letters) vocabulary.indices.add(letter);
    if (draft.kind === 'sweep') return;
    const [from, to] = [typesetter.run(draft.range[0]), typesetter.run(draft.range[1])];
    for (const letter of [from, to].flatMap(indexLetters)) vocabulary.indices.add(letter);
    for (const letter of letters) vocabulary.ranges.set(letter, { from, to });
  });
  for (const { printed, corrected } of equations)
    for (const typed of [printed, corrected]) enterUses(typed?.formula.items ?? [], vocabulary);
  each((draft) => {
    const enter = (fragments: readonly Fragment[], role: 'declared' | 'variable', ...letters: string[]) => {
      for (const [run, fragment] of itemsOf(fragments, typesetter)) {
        enterHead(run, binding(scopeOf(draft, fragment), ...letters), role);
        enterUses(run.items, vocabulary);
      }
    };
    if (draft.kind === 'transform') {
      enter([draft.head], 'declared');
      enter(draft.variables, 'variable');
      enter(draft.moments, 'declared', ORDER_LETTER);
      enterUses(
        draft.variables.flatMap((fragment) => typesetter.run(fragment).items),
        vocabulary,
      );
    } else if (draft.kind === 'distribution') enter([draft.variable], 'variable');
    else if (draft.kind === 'solve' && draft.target) enter([draft.target.head], 'declared');
    else if (draft.kind === 'unknown') enter(draft.items, 'declared');
    else if (draft.kind === 'minimize') enter([draft.name], 'declared');
    else if (draft.kind === 'derive' || draft.kind === 'assume')
      for (const fragment of draft.items) enterUses(typesetter.run(fragment).items, vocabulary);
  });
  const formulas = equations.flatMap(({ draft, printed, corrected }) =>
    [printed, ...(corrected ? [corrected] : [])].map((typed) => ({ draft, typed })),
  );
  const heads = formulas.flatMap(({ draft, typed }) => {
    const head = membersOf(typed)[(draft.modifiers.members?.[0] ?? 1) - 1];
    return draft.kind === 'given' && head ? [{ head, draft, fragment: typed.fragment }] : [];
  });
  // Whether G'(z) names a function depends on whether G does.
  const isDecorated = ({ items }: Run) =>
    items.some(({ sups }) =>
      sups.some((sup) => sup.items.some((item) => isSign(item, 'prime') || asArguments(item))),
    );
  for (const { head, draft, fragment } of heads.sort(
    (a, b) => Number(isDecorated(a.head)) - Number(isDecorated(b.head)),
  ))
    problems.attempt(() => enterHead(head, scopeOf(draft, fragment)));
  return vocabulary;
}
