import type { Budget } from '../algebra/budget.js';
import type { Field } from '../algebra/field.js';
import { NoSolution } from './errors.js';
import { Form, settle, type Unknown } from './form.js';

/** An equation, with its cheapest pivots. */
interface Row<T> {
  readonly form: Form<T>;
  readonly unknowns: readonly Unknown<T>[];
  readonly pivots: readonly Unknown<T>[];
  readonly cost: number;
  readonly isOwn: boolean;
}

/**
 * Makes each form zero by sparse elimination, or throws `NoSolution`. The unknowns of `owner` go first; then
 * the cheapest pivots, which bring in no new denominators; then those that fill in least (Markowitz).
 * For a cycle of functions, each given in terms of the one before, that amounts to going once round it.
 */
export function eliminate<T>(
  field: Field<T>,
  zeros: readonly Form<T>[],
  owner?: object,
  budget?: Budget,
): void {
  const rows = new Map<Form<T>, Row<T>>();
  const columns = new Map<Unknown<T>, Set<Form<T>>>();

  const enter = (form: Form<T>): void => {
    budget?.spend(8 * form.terms.size);
    if (settle(field, form).terms.size === 0) {
      if (!field.isZero(form.constant)) throw new NoSolution();
      return;
    }
    const row = describe(field, form, owner);
    rows.set(form, row);
    for (const unknown of row.unknowns) columns.set(unknown, (columns.get(unknown) ?? new Set()).add(form));
  };
  const leave = (form: Form<T>): void => {
    for (const unknown of rows.get(form)?.unknowns ?? []) columns.get(unknown)?.delete(form);
    rows.delete(form);
  };

  zeros.forEach(enter);
  for (let choice; (choice = choose(rows.values(), columns));) {
    const { form, pivot } = choice;
    leave(form);
    pivot.value = solveFor(field, form, pivot);
    for (const other of [...(columns.get(pivot) ?? [])]) {
      leave(other);
      enter(other);
    }
  }
}

function describe<T>(field: Field<T>, form: Form<T>, owner: object | undefined): Row<T> {
  const own = [...form.terms].filter(([unknown]) => unknown.owner === owner);
  const candidates = (own.length > 0 ? own : [...form.terms]).map(([unknown, coefficient]) => ({
    unknown,
    cost: field.pivotCost(coefficient),
  }));
  const cost = candidates.reduce((least, candidate) => Math.min(least, candidate.cost), Infinity);
  const pivots = candidates.filter((candidate) => !(candidate.cost > cost)).map(({ unknown }) => unknown);
  return { form, unknowns: [...form.terms.keys()], pivots, cost, isOwn: own.length > 0 };
}

function choose<T>(
  rows: Iterable<Row<T>>,
  columns: ReadonlyMap<Unknown<T>, ReadonlySet<Form<T>>>,
): { form: Form<T>; pivot: Unknown<T> } | undefined {
  let best: { row: Row<T>; pivot: Unknown<T>; fill: number } | undefined;
  for (const row of rows) {
    const order = best ? Number(best.row.isOwn) - Number(row.isOwn) || row.cost - best.row.cost : -1;
    if (order > 0) continue;
    if (order < 0) best = undefined;
    for (const pivot of row.pivots) {
      const fill = (row.unknowns.length - 1) * ((columns.get(pivot)?.size ?? 1) - 1);
      if (!best || fill < best.fill) best = { row, pivot, fill };
    }
  }
  return best && { form: best.row.form, pivot: best.pivot };
}

function solveFor<T>(field: Field<T>, zero: Form<T>, pivot: Unknown<T>): Form<T> {
  const factor = field.neg(field.div(field.one, zero.terms.get(pivot) ?? field.zero));
  const others = [...zero.terms].filter(([unknown]) => unknown !== pivot);
  return new Form(
    field.mul(factor, zero.constant),
    new Map(others.map(([unknown, coefficient]) => [unknown, field.mul(factor, coefficient)])),
  );
}
