import type { Field } from '../../algebra/field.js';
import { atomsOf, lowestPowers, rewrite, type Rule, rulesOf, type Sum, times } from './summands.js';

/** An abbreviation's atom, and a sum that is zero by its definition. */
export interface Relation<C> {
  readonly atom: number;
  readonly zero: Sum<C>;
}

interface Move<C> {
  readonly relation: Relation<C>;
  readonly rule: Rule<C>;
}

/** The abbreviations not yet used, in terms of those that are. Searches share these, and so their work. */
export class Basis<C> {
  private knownRelations: readonly Relation<C>[] | undefined;
  private knownMoves: readonly Move<C>[] | undefined;
  private readonly next = new Map<Move<C>, Basis<C>>();

  /** `reduce` takes out of a relation any bracket that is not part of it. */
  constructor(
    readonly field: Field<C>,
    private readonly find: () => readonly Relation<C>[],
    private readonly reduce: (relation: Relation<C>) => Relation<C> = (relation) => relation,
  ) {}

  private get relations(): readonly Relation<C>[] {
    return (this.knownRelations ??= this.find());
  }

  get moves(): readonly Move<C>[] {
    return (this.knownMoves ??= this.relations.flatMap((relation) =>
      rulesOf(this.field, relation.zero)
        .filter(({ pivot }) => pivot.every(([atom]) => atom !== relation.atom))
        .map((rule) => ({ relation, rule })),
    ));
  }

  after(move: Move<C>): Basis<C> {
    let basis = this.next.get(move);
    if (basis) return basis;
    const rewritten = (relation: Relation<C>): Relation<C>[] => {
      const zero = relation === move.relation ? undefined : rewrite(this.field, relation.zero, move.rule);
      if (!zero || zero === relation.zero) return zero ? [relation] : [];
      const common = lowestPowers(zero);
      const primitive = zero.map((summand) => ({ ...summand, powers: times(summand.powers, common, -1) }));
      return [this.reduce({ atom: relation.atom, zero: primitive })];
    };
    basis = new Basis(this.field, () => this.relations.flatMap(rewritten), this.reduce);
    this.next.set(move, basis);
    return basis;
  }
}

interface State<C> {
  readonly sum: Sum<C>;
  readonly basis: Basis<C>;
  readonly cost: number | undefined;
}

/** How hard to look. `work` counts summands rewritten, so that the result does not depend on the clock. */
interface Effort {
  /** How many forms are pursued at a time. With more than one, a step may go uphill. */
  readonly beam: number;
  readonly work: number;
}

/**
 * The cheapest form of `sum` that a beam search over changes of variables finds. Each stage says which
 * abbreviations it may bring in: those that have little to do with each other need not be tried together.
 */
export function abbreviate<C>(
  sum: Sum<C>,
  basis: Basis<C>,
  costOf: (sum: Sum<C>) => number,
  effort: Effort,
  stages: readonly ((atom: number) => boolean)[] = [() => true],
): Sum<C> {
  let state: State<C> = { sum, basis, cost: undefined };
  // A narrow search would take these steps anyway, but only after trying every other at each.
  if (effort.beam === 1) state = onePass(state, ({ relation }) => relation.zero.length === 2, costOf);
  for (const admits of stages) state = search(state, admits, costOf, effort);
  return state.sum;
}

function search<C>(
  start: State<C>,
  admits: (atom: number) => boolean,
  costOf: (sum: Sum<C>) => number,
  { beam, work }: Effort,
): State<C> {
  let best = start;
  let states = [start];
  for (let uphill = 0; states.length > 0 && uphill < Math.min(beam, 2) && work > 0;) {
    // Forms of equal cost are nearly always the same form, reached in another order.
    const reached = new Map<number, State<C> & { readonly cost: number }>();
    for (const state of states) {
      for (const move of state.basis.moves) {
        if (work <= 0) break;
        if (!admits(move.relation.atom)) continue;
        const rewritten = rewrite(state.basis.field, state.sum, move.rule);
        if (rewritten === state.sum) continue;
        work -= state.sum.length;
        const cost = rewritten ? costOf(rewritten) : Infinity;
        if (rewritten && cost < Infinity && !reached.has(cost))
          reached.set(cost, { sum: rewritten, basis: state.basis.after(move), cost });
      }
    }
    const cheapest = [...reached.values()].sort((a, b) => a.cost - b.cost).slice(0, beam);
    const [first] = cheapest;
    if (!first) break;
    const cost = best.cost ?? costOf(best.sum);
    [best, uphill] = first.cost < cost ? [first, 0] : [{ ...best, cost }, uphill + 1];
    states = cheapest;
  }
  return best;
}

/** For long sums: each abbreviation is tried once, in the order of the sheet. */
export function abbreviateInOnePass<C>(
  sum: Sum<C>,
  basis: Basis<C>,
  costOf: (sum: Sum<C>) => number,
): Sum<C> {
  return onePass({ sum, basis, cost: undefined }, () => true, costOf).sum;
}

function onePass<C>(
  state: State<C>,
  admits: (move: Move<C>) => boolean,
  costOf: (sum: Sum<C>) => number,
): State<C> {
  const tried = new Set<number>();
  for (;;) {
    const { sum, basis } = state;
    const move = basis.moves.find((each) => !tried.has(each.relation.atom) && admits(each));
    if (!move) return state;
    tried.add(move.relation.atom);
    const rewritten = rewrite(basis.field, sum, move.rule);
    if (!rewritten || rewritten === sum) continue;
    // One name in place of all of a product, as ρ for λgb, need not be weighed.
    if (
      basis.moves.length === 1 &&
      move.relation.zero.length === 2 &&
      atomsOf(rewritten).length < atomsOf(sum).length
    )
      return { sum: rewritten, basis: basis.after(move), cost: undefined };
    const [before, after] = [state.cost ?? costOf(sum), costOf(rewritten)];
    state =
      after < before
        ? { sum: rewritten, basis: basis.after(move), cost: after }
        : { sum, basis, cost: before };
  }
}
