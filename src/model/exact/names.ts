import type { Fraction } from '../../algebra/fraction.js';
import { expectation, pow, symbol } from '../../expr/build.js';
import { keyOf } from '../../expr/same.js';
import type { Expr, Name } from '../../expr/tree.js';
import { nodesOf } from '../../expr/walk.js';
import { closureOf, freeKeys, operandsOf } from '../dependencies.js';
import { Index } from '../index-form.js';
import { withIndices, withIndicesOf, type Scope } from '../lower/scope.js';
import type { Model } from '../model.js';
import type { Abbreviation } from '../notation.js';
import { type Declaration, nameOf } from '../rules/rule.js';
import type { Func, Term } from '../term.js';
import { attempt } from './exact.js';

const NAMED_ORDERS = [1, 2, 3, 4];
/** A name for anything larger is a result of the model, and no abbreviation. */
const MAX_CLOSURE = 400;

interface Candidate {
  readonly expr: Expr;
  readonly term: Term;
  readonly terms: ReadonlySet<Term>;
  readonly functions: ReadonlySet<Func>;
  /** It takes an equation or a 0/0 to work out, as a moment of a busy period or a wait does. */
  readonly isDerived: boolean;
}

/** `term` and what is inside it, without the definitions of its functions. */
function partsOf(term: Term): Set<Term> {
  const parts = new Set([term]);
  for (const part of parts) for (const operand of operandsOf(part)) parts.add(operand);
  return parts;
}

function isDerived({ definition, parameters }: Func): boolean {
  if (definition.kind !== 'explicit') return definition.kind === 'implicit';
  const varies = (part: Term): boolean => parameters.some(({ key }) => freeKeys(part).has(key));
  return [...partsOf(definition.body)].some(
    (part) =>
      part.kind === 'div' &&
      [...partsOf(part.denominator)].some((inner) => inner.kind === 'apply' && varies(inner)),
  );
}

/** Finds the names that a sheet has for formulas: its constants, and the moments of what it builds from parts. */
export class Names {
  private readonly candidates = new Map<string, readonly Candidate[]>();
  private readonly values = new Map<Term, Fraction | undefined>();

  constructor(private readonly model: Model) {}

  /**
   * The names that may serve to write `subject`, which has moments up to `order`. Families with no numerical
   * range are taken at `indices`.
   */
  for(
    subject: Term | undefined,
    order: number,
    indices: readonly Index[],
  ): (Abbreviation & { readonly term: Term })[] {
    const orders = NAMED_ORDERS.slice(0, Math.max(1, order));
    const key = `${orders.length} ${indices.map((index) => index.key).join()}`;
    let candidates = this.candidates.get(key);
    if (!candidates) this.candidates.set(key, (candidates = this.find(orders, indices)));
    const typed = subject ? partsOf(subject) : new Set<Term>();
    const asked = [...typed].flatMap((part) =>
      part.kind === 'apply' &&
      part.fn.transform &&
      part.fn.definition.kind !== 'general' &&
      !this.isNamedLaw(part.fn)
        ? [part.fn]
        : [],
    );
    const premises = new Set(
      subject && candidates.some((each) => each.isDerived) ? closureOf([subject]).terms : [],
    );
    const { field } = this.model.exact.domain.atoms;
    const named = new Set<string>();
    return candidates.flatMap(({ expr, term, terms, functions, isDerived }) => {
      if (subject && subject.kind !== 'symbol' && terms.has(subject)) return [];
      if (asked.some((fn) => functions.has(fn)) || (isDerived && !premises.has(term))) return [];
      const value = this.valueOf(term);
      if (value === undefined) return [];
      // The author's own name for a moment wins over E[·], however short that is.
      const key = field.key(value);
      if (expr.kind === 'expectation' && named.has(key)) return [];
      named.add(key);
      // To answer "w + b" when asked for w + b is of no use, and a load has no higher moments in it.
      return (isDerived || typed.has(term)) && this.hasHigherMoments(value) ? [] : [{ expr, value, term }];
    });
  }

  private isNamedLaw(fn: Func): boolean {
    return !this.model.rules.functions.has(fn.name);
  }

  private hasHigherMoments(value: Fraction): boolean {
    const { atoms } = this.model.exact.domain;
    return (
      atoms.single(value) === undefined && atoms.field.symbolsOf(value).some((id) => atoms.at(id).order > 1)
    );
  }

  /** Nothing for a number, or for a name that holds a transform's variable. */
  private valueOf(term: Term): Fraction | undefined {
    if (this.values.has(term)) return this.values.get(term);
    const { usage, exact } = this.model;
    const { atoms } = exact.domain;
    const isVariable = (id: number): boolean =>
      atoms.at(id).kind === 'parameter' &&
      usage.transformVariables.has(atoms.at(id).members[0]?.name.stem ?? '');
    const found = attempt(() => exact.valueOf(term));
    const value =
      found && !atoms.field.asRational(found) && !atoms.within(found).some(isVariable) ? found : undefined;
    this.values.set(term, value);
    return value;
  }

  private find(orders: readonly number[], indices: readonly Index[]): Candidate[] {
    const { rules, usage, lowering } = this.model;
    // E[W]_{FCFS} and Prob[H] name quantities, which a formula is to give and not to use.
    const constants = rules.constants
      .all()
      .filter(({ meaning, pattern }) => meaning.kind === 'value' && !pattern.stem.includes('_of_'))
      .map(({ pattern }) => pattern);
    const rank = ({ stem }: Name): number => usage.rank.get(stem) ?? Number.MAX_SAFE_INTEGER;
    const declarations = rules.declarations.all().filter(({ head }) => rules.functions.has(head.name));
    const moments = declarations.flatMap((declaration) => namedMoments(declaration, orders));
    const names = [...constants, ...moments]
      .filter((name) => usage.lettersOf(name).size === 0)
      .sort((a, b) => rank(a) - rank(b));
    const found = new Map<string, Candidate>();
    for (const pattern of [
      ...names.map(symbol),
      ...declarations.flatMap((each) => this.mixedMoments(each, orders)),
    ]) {
      for (const { scope, isBound } of this.scopesOf(pattern, indices)) {
        const expr = withIndicesOf(pattern, scope);
        const term = found.has(keyOf(expr)) ? undefined : attempt(() => lowering.lower(pattern, scope));
        if (!term || term.kind === 'number' || term.kind === 'symbol') continue;
        const closure = attempt(() => closureOf([term]));
        if (!closure || closure.terms.length > MAX_CLOSURE) continue;
        const { terms, functions } = closure;
        // Where the distribution is known, its parameters say more than the names of its moments.
        const isConstant = pattern.kind === 'symbol' && constants.includes(pattern.name);
        if (!isConstant && !functions.some(({ definition }) => definition.kind === 'general')) continue;
        if (isBound && terms.some(({ kind }) => kind === 'sum')) continue;
        if (functions.some(({ definition }) => definition.kind === 'implicit' && definition.point.length > 1))
          continue;
        const candidate = { expr, term, terms: new Set(terms), functions: new Set(functions) };
        found.set(keyOf(expr), { ...candidate, isDerived: functions.some(isDerived) });
      }
    }
    return [...found.values()];
  }

  /** The moments of a mixture over the classes, S*(s) = ∑ (λ_p/λ) S_p*(s), which papers use as parameters. */
  private mixedMoments({ head, variables, type, moment }: Declaration, orders: readonly number[]): Expr[] {
    const [variable] = variables;
    const isMixture = this.model.rules.functions.of(head.name).every(({ meaning }) => {
      const nodes = meaning.kind === 'value' ? nodesOf(meaning.body) : [];
      const calls = nodes.flatMap((node) => (node.kind === 'call' ? [node.args.map(keyOf).join()] : []));
      return (
        nodes.some(({ kind }) => kind === 'sum') && calls.join(';') === meaning.parameters.map(keyOf).join()
      );
    });
    if (!variable || variables.length > 1 || moment || type === 'pgf' || !isMixture) return [];
    return orders.map((order) => expectation(pow(variable, order)));
  }

  private scopesOf(pattern: Expr, indices: readonly Index[]): { scope: Scope; isBound: boolean }[] {
    return this.model.instances([pattern]).flatMap((scope) => {
      const [open, other] = [...scope.indices].filter(([, index]) => index.value === undefined);
      if (!open) return [{ scope, isBound: false }];
      return (other ? [] : indices).map((index) => ({
        scope: withIndices(scope, [[open[0], index]]),
        isBound: isBoundLetter(index),
      }));
    });
  }
}

/** Whether `index` is the letter that a sum runs over. */
export function isBoundLetter(index: Index): boolean {
  return index.offset === 0 && index.letters.some(({ depth, to }) => depth > 0 && !to);
}

function namedMoments({ mean, moment }: Declaration, all: readonly number[]): Name[] {
  const hole = moment?.indices.findLastIndex((index) => nameOf(index)?.stem === 'k');
  const atOrder = (name: Name, order: number): Name => ({
    ...name,
    indices: name.indices.map((index, at) => (at === hole ? Index.of(order).toExpr() : index)),
  });
  const orders = all.slice(mean ? 1 : 0);
  return [...(mean ? [mean] : []), ...(moment ? orders.map((order) => atOrder(moment, order)) : [])];
}
