/** The formulas of `given`, `claim` and `solve`, with their errata, before they have a meaning. */
import { InputError } from '../../expr/errors.js';
import { textOf } from '../../expr/span.js';
import { bareLetter, isRelation, isSign, type Run, split } from '../syntax/atom.js';
import { clip, type Fragment, spanOf, type Typesetter } from '../syntax/fragment.js';
import type { Clause } from '../syntax/layout.js';
import { type Change, replacements, rewrite, tokensOf } from '../syntax/rewrite.js';
import type { DraftOf, Modifiers } from './draft.js';

/** One formula: its text, and its atoms. */
export interface Typed extends Clause {
  readonly fragment: Fragment;
}

export interface Equation {
  readonly draft: DraftOf<'given' | 'claim' | 'solve'>;
  readonly printed: Typed;
  corrected?: Typed;
}

export function membersOf({ formula }: Clause): Run[] {
  return split(formula, isRelation);
}

function textIn({ pieces }: Fragment): string {
  return pieces.map(textOf).join(' ');
}

export function formulasIn(fragment: Fragment, typesetter: Typesetter): Typed[] {
  const clauses = typesetter.clauses(fragment);
  return clauses.map((clause) => ({
    ...clause,
    fragment: clauses.length > 1 ? clip(fragment, clause.formula.span) : fragment,
  }));
}

function changed(typed: Typed, changes: readonly Change[], typesetter: Typesetter): Typed {
  const fragment = rewrite(typed.fragment, changes);
  return { ...typesetter.clauses(fragment)[0], asides: typed.asides, fragment };
}

function sameSyntax(fragment: Fragment, other: Fragment): void {
  if (fragment.syntax !== other.syntax && !/^(\d*|[A-Za-z])$/.test(textIn(other)))
    throw new InputError(
      `write this ${fragment.syntax === 'latex' ? 'between dollars' : 'without dollars'}, as the formula that it changes is`,
      spanOf(other),
    );
}

function memberAt(typed: Typed, place: number, at: DraftOf<'given' | 'claim' | 'solve' | 'erratum'>): Run {
  const members = membersOf(typed);
  const member = members[place - 1];
  if (!member)
    throw new InputError(
      `there is no member ${place}: the formula has ${members.length}, counted from 1`,
      at.span,
    );
  return member;
}

/** The changes for each pair of a `replace`, of which the earlier wins where two overlap. */
function changesFor(fragment: Fragment, { replacements: pairs }: Modifiers): Change[][] {
  const taken: Change[] = [];
  return pairs.map(([old, replacement]) => {
    const changes = replacements(fragment, { ...old, syntax: fragment.syntax }, textIn(replacement)).filter(
      ({ span }) => taken.every((other) => other.span.end <= span.start || span.end <= other.span.start),
    );
    taken.push(...changes);
    return changes;
  });
}

function requireMatches(found: readonly Change[][][], { replacements: pairs }: Modifiers): void {
  const missed = pairs.find((_, at) => found.every((changes) => changes[at]?.length === 0))?.[0];
  if (missed)
    throw new InputError(
      `${textIn(missed).trim()} does not occur in the formula: copy it as it is typed there`,
      spanOf(missed),
    );
}

function choosePart<T>(
  all: readonly T[],
  draft: DraftOf<'given' | 'claim' | 'solve' | 'erratum'>,
): readonly T[] {
  const { part } = draft.modifiers;
  const chosen = part === undefined ? all : all.slice(Math.max(part - 1, 0), part);
  if (chosen.length === 0)
    throw new InputError(
      `there is no part ${part}: there ${all.length === 1 ? 'is one formula' : `are ${all.length} formulas`} here`,
      draft.span,
    );
  return chosen;
}

/** ρ = 1, or λ = 0. */
function isSpecialValue({ formula: { items } }: Clause): boolean {
  const [letter, relation, value, more] = items;
  return (
    bareLetter(letter) !== undefined &&
    isSign(relation, '=') &&
    value?.kind === 'digits' &&
    /^[01]$/.test(textOf(value.span)) &&
    !more
  );
}

/** After a formula, `, \quad \rho = 1` says where it holds. */
function withSpecialCases(all: readonly Typed[]): Typed[] {
  const kept: Typed[] = [];
  for (const typed of all) {
    const last = kept.at(-1);
    const isCase =
      last &&
      isSpecialValue(typed) &&
      membersOf(last)
        .at(-1)
        ?.items.some(({ kind }) => kind !== 'digits');
    if (isCase) kept[kept.length - 1] = { ...last, asides: [...last.asides, typed.formula, ...typed.asides] };
    else kept.push(typed);
  }
  return kept;
}

/** One for each formula that the statement's display holds. */
export function equationsOf(draft: Equation['draft'], typesetter: Typesetter): Equation[] {
  const { math, modifiers } = draft;
  if (!math) return [];
  // The replacements come first, since they may be what makes the text readable.
  const changes = changesFor(math, modifiers);
  requireMatches([changes], modifiers);
  const fragment = changes.length > 0 ? rewrite(math, changes.flat()) : math;
  const all = formulasIn(fragment, typesetter);
  const isWholeClaim = draft.kind === 'claim' && modifiers.part === undefined;
  return choosePart(isWholeClaim ? withSpecialCases(all) : all, draft).map((typed) => {
    const { left } = modifiers;
    if (!left) return { draft, printed: typed };
    sameSyntax(fragment, left);
    typesetter.run(left);
    const [first, second] = membersOf(typed);
    const whole = typed.formula.span;
    const span = second && first?.items.length ? first.span : { ...whole, end: whole.start };
    return {
      draft,
      printed: changed(typed, [{ span, text: textIn(left) + (second ? ' ' : ' = ') }], typesetter),
    };
  });
}

function leftSide(typed: Typed): string {
  const [first = typed.formula] = membersOf(typed);
  const keys = tokensOf(clip(typed.fragment, first.span)).map(({ key }) => key);
  return keys.filter((key) => !'{}'.includes(key)).join(' ');
}

/** Attaches an erratum to the equations that it corrects. */
export function applyErratum(
  erratum: DraftOf<'erratum'>,
  equations: readonly Equation[],
  typesetter: Typesetter,
): void {
  const { label, math, modifiers, span } = erratum;
  if (label === undefined)
    throw new InputError('an erratum needs the label of its statement, as in: erratum @14 $L = R$', span);
  if (
    Boolean(math) === modifiers.replacements.length > 0 ||
    (modifiers.members?.length ?? 0) > 1 ||
    modifiers.left
  )
    throw new InputError(
      'an erratum gives the whole formula, or "member 2 $…$", or "replace $…$ with $…$"',
      span,
    );
  const [condition] = erratum.conditions;
  if (condition)
    throw new InputError(
      'an erratum has the conditions of its statement, and none of its own: for another range, add a claim',
      spanOf(condition),
    );
  const narrow = (all: readonly Equation[], keep: (equation: Equation) => boolean) =>
    all.some(keep) ? all.filter(keep) : all;
  const visible = equations.filter(
    ({ draft }) => draft.label === label && (!erratum.case || !draft.case || draft.case === erratum.case),
  );
  if (visible.length === 0)
    throw new InputError(
      `no given, claim or solve${erratum.case ? ' of this case' : ''} has the label @${label}`,
      span,
    );
  const sameFile = narrow(visible, ({ draft }) => draft.span.source.file === span.source.file);
  const near =
    erratum.case === undefined ? sameFile : narrow(sameFile, ({ draft }) => draft.case === erratum.case);
  const groups = [...new Set(near.map(({ draft }) => draft.case))].map((name) => {
    const group = near.filter(({ draft }) => draft.case === name);
    return group.length > 1 ? choosePart(group, erratum) : group;
  });
  const current = (equation: Equation) => equation.corrected ?? equation.printed;
  const [place] = modifiers.members ?? [];
  if (!math) {
    const targets = narrow(groups.flat(), (equation) => membersOf(current(equation)).length >= (place ?? 0));
    const found = targets
      .map(current)
      .map((typed) =>
        changesFor(
          place === undefined ? typed.fragment : clip(typed.fragment, memberAt(typed, place, erratum).span),
          modifiers,
        ),
      );
    requireMatches(found, modifiers);
    targets.forEach((equation, at) => {
      const changes = found[at]?.flat() ?? [];
      if (changes.length > 0) equation.corrected = changed(current(equation), changes, typesetter);
    });
    return;
  }
  for (const mended of formulasIn(math, typesetter)) {
    const fits = (equation: Equation) =>
      place === undefined
        ? leftSide(equation.printed) === leftSide(mended)
        : membersOf(current(equation)).length >= place;
    for (const group of groups) {
      const targets = narrow(group, fits);
      if (new Set(targets.map(({ printed }) => textIn(printed.fragment))).size > 1)
        throw new InputError(
          `${targets.length} formulas have the label @${label}: pick one, as in "erratum @${label} part 2"`,
          span,
        );
      for (const equation of targets) {
        const typed = current(equation);
        if (place !== undefined) sameSyntax(typed.fragment, math);
        equation.corrected =
          place === undefined
            ? mended
            : changed(
                typed,
                [{ span: memberAt(typed, place, erratum).span, text: textIn(math) }],
                typesetter,
              );
      }
    }
  }
}
