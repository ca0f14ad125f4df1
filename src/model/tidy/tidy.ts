import type { Fraction } from '../../algebra/fraction.js';
import { number } from '../../expr/build.js';
import type { Expr } from '../../expr/tree.js';
import type { Abbreviation, Notation } from '../notation.js';
import { Grouping } from './grouping.js';
import { Layout } from './layout.js';
import { LongResult } from './long.js';
import { withFewerMinuses } from './signs.js';
import { Splitting } from './splitting.js';
import { atomsOf, ofAtom, product, type Sum, type Summand } from './summands.js';
import { type Group, Vocabulary } from './vocabulary.js';

/** The searches are for results that someone will read. Beyond these sizes the work is linear. */
const MOST_TERMS_ABBREVIATED = 20_000;
const MOST_TERMS_SEARCHED = 3000;
const MOST_GROUPS_SEARCHED = 400;
const MOST_GROUPS_SPLIT = 24;
const MOST_GROUPS_MERGED = 40;

/** A term for each product of moments is the easiest to read: another form must be this much shorter. */
const MERGED_SHARE = 0.87;
const NESTED_SHARE = 0.78;
const SHARE_OF_LONG_DENOMINATORS = 0.92;

const vocabularies = new WeakMap<Notation, Vocabulary>();
const longResults = new WeakMap<Vocabulary, LongResult>();
const underConstruction = new WeakSet<Notation>();

function vocabularyFor(value: Fraction, notation: Notation, lower: readonly Abbreviation[]): Vocabulary {
  const { field, abbreviations } = notation;
  const symbols = field.symbolsOf(value);
  if (underConstruction.has(notation)) {
    // This is the inside of a symbol such as V*(λ), which a name that holds that symbol cannot help to write.
    const simpler = abbreviations.filter((name) =>
      field.symbolsOf(name.value).every((id) => symbols.includes(id)),
    );
    return new Vocabulary({ ...notation, abbreviations: simpler }, symbols, []);
  }
  const isOwn = lower.length > 0 || symbols.some((id) => notation.appearance(id).expr.kind === 'sum');
  let vocabulary = isOwn ? undefined : vocabularies.get(notation);
  if (vocabulary) return vocabulary;
  underConstruction.add(notation);
  try {
    vocabulary = new Vocabulary(notation, isOwn ? symbols : [], lower);
  } finally {
    underConstruction.delete(notation);
  }
  if (!isOwn) vocabularies.set(notation, vocabulary);
  return vocabulary;
}

/**
 * `value` as a careful author would print it, and exactly equal to it. With `lower` (the lower moments, say),
 * it is written in terms of those wherever it can be.
 */
export function tidy(value: Fraction, notation: Notation, lower: readonly Abbreviation[] = []): Expr {
  const { field } = notation;
  const constant = field.asRational(value);
  if (constant) return number(constant);
  const [only] = field.termCount(value) === 1 && lower.length === 0 ? field.symbolsOf(value) : [];
  if (only !== undefined && field.isZero(field.sub(value, field.variable(only))))
    return notation.appearance(only).expr;
  const vocabulary = vocabularyFor(value, notation, lower);
  const isReadable =
    field.groupCount(value) <= MOST_GROUPS_SEARCHED && field.termCount(value) <= MOST_TERMS_ABBREVIATED;
  const sum = isReadable
    ? readableForm(vocabulary.withHigherAbbreviations(field.groups(value)), vocabulary)
    : field.mapGroups(value, termsOfLong(vocabulary));
  return new Layout(vocabulary.atoms, sum).sum(sum);
}

function readableForm(groups: readonly Group[], vocabulary: Vocabulary): Sum {
  const isSmall =
    groups.reduce((size, { coefficient }) => size + coefficient.numerator.size, 0) <= MOST_TERMS_SEARCHED;
  return isSmall &&
    (groups.length <= MOST_GROUPS_MERGED || vocabulary.hasHigherAbbreviations || hasSeveralBrackets(groups))
    ? shortForm(groups, vocabulary)
    : groups.map(termsOfLong(vocabulary));
}

function termsOfLong(vocabulary: Vocabulary): (group: Group) => Summand {
  const long = longResults.get(vocabulary) ?? new LongResult(vocabulary);
  longResults.set(vocabulary, long);
  return (group) => long.term(group);
}

/** A long result over the powers of one bracket has no shorter form than a term for each group. */
function hasSeveralBrackets(groups: readonly Group[]): boolean {
  const factors = new Set(
    groups.flatMap(({ coefficient }) => coefficient.denominator.map(({ factor }) => factor)),
  );
  return [...factors].filter((factor) => factor.size > 1).length > 1;
}

function shortForm(groups: readonly Group[], vocabulary: Vocabulary): Sum {
  const { atoms, folding } = vocabulary;
  const grouping = new Grouping(atoms, folding);
  // A polynomial in ρ alone is best left whole.
  const numeratorOf = ({ powers }: Summand): { id: number; exponent: number; sum: Sum }[] =>
    powers.flatMap(([id, exponent]) => {
      const atom = atoms.get(id);
      return exponent > 0 && atom.kind === 'bracket' && atomsOf(atom.sum).length > 1
        ? [{ id, exponent, sum: atom.sum }]
        : [];
    });
  const split = (group: Group): Sum => {
    const whole = vocabulary.summand(group, true);
    if (groups.length > MOST_GROUPS_SPLIT || numeratorOf(whole).length === 0) return [whole];
    const part = (coefficient: Group['coefficient']): Summand =>
      vocabulary.summand({ powers: group.powers, coefficient }, true);
    // R/(1 − ρ) − R is shorter than some ways to say ρR/(1 − ρ), but no author would print it.
    const weightOf = (summand: Summand): number =>
      summand.coefficient.sign === whole.coefficient.sign
        ? atoms.weight(summand)
        : 2 * atoms.weight(summand) + 20;
    const splitting = new Splitting((quotient) => weightOf(part(quotient)), 4000 / groups.length);
    return splitting.split(group.coefficient).map(part);
  };
  const groupedInside = (summand: Summand): Summand =>
    numeratorOf(summand).reduce((result, { id, exponent, sum }) => {
      if (sum.length < 4 || sum.length > MOST_GROUPS_SEARCHED) return result;
      const nested = grouping.nested(sum);
      if (atoms.sumWeight(nested) > MERGED_SHARE * atoms.sumWeight(sum)) return result;
      const [only] = nested;
      const shorter = only && nested.length === 1 ? only : ofAtom(atoms.bracket(nested));
      return product(product(result, ofAtom(id), -exponent), shorter, exponent);
    }, summand);

  const signed = withFewerMinuses(groups.flatMap(split), vocabulary);
  // Ties in the searches below must not depend on the order in which the algebra lists its terms.
  const flat = signed
    .map((summand) => ({ summand: groupedInside(summand), key: atoms.keyOf(summand.powers) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ summand }) => summand);
  let best: Sum = flat;
  const consider = (other: Sum, share: number): void => {
    if (atoms.sumWeight(other) <= share * atoms.sumWeight(best)) best = other;
  };
  if (flat.length <= MOST_GROUPS_MERGED) consider(grouping.overSharedDenominators(flat), MERGED_SHARE);
  const divisors = new Set(flat.flatMap(({ powers }) => powers.flatMap(([id, n]) => (n < 0 ? [id] : []))));
  // Over powers of 1 − ρ alone, the separate terms are what a reader expects.
  const brackets = [...divisors].filter((id) => atoms.isBracket(id)).length;
  if (brackets > 1 || (brackets === 0 && flat.length <= MOST_GROUPS_SPLIT))
    consider(grouping.nested(flat), brackets > 1 ? SHARE_OF_LONG_DENOMINATORS : NESTED_SHARE);
  return best;
}
