import type { Budget } from '../../algebra/budget.js';
import { add, builtin, div, mul, number, pow, symbol } from '../../expr/build.js';
import { occursIn } from '../../expr/substitute.js';
import type { Expr, Name } from '../../expr/tree.js';
import { mapChildren } from '../../expr/walk.js';
import { CLOSED_FORM } from '../../model/lower/distributions.js';
import type { Sheet, Statement } from '../../read/statement.js';
import { isSafe, transformOfKernel } from './kernels.js';
import { type Summand, summandsOf } from './summands.js';

/** The transform of one summand, with `t` for its argument. The exponential shifts that argument by its rate. */
async function transformOfSummand(
  { coefficient, power, rate, wave }: Summand,
  t: Name,
  budget: Budget,
): Promise<Expr | undefined> {
  if (!rate) return undefined;
  const shifted = add(symbol(t), rate);
  const kernel = { power: power.kind === 'number' ? power.value.toNumber() : NaN, wave: wave?.fn };
  if (!isSafe(kernel)) {
    if (wave || kernel.power <= -1) return undefined;
    // Euler's integral: t^ν has the transform Γ(ν + 1)/s^(ν + 1).
    const shape = add(power, number(1));
    return div(mul(coefficient, builtin('gamma', shape)), pow(shifted, shape));
  }
  const filled = (expr: Expr): Expr => {
    if (expr.kind !== 'symbol') return { ...mapChildren(expr, filled), span: undefined };
    return expr.name.stem === 's' ? shifted : (wave?.frequency ?? expr);
  };
  const transform = await transformOfKernel(kernel, budget);
  return transform && mul(coefficient, filled(transform));
}

/** Whether a definition such as f = e^{−t} lets a formula depend on `t` without showing it. */
function isHiddenIn(statements: readonly Statement[], t: Name): boolean {
  return statements.some((statement) => {
    const [head, ...rest] = statement.kind === 'given' ? statement.formula.members : [];
    return head && !occursIn(head, t) && rest.some((member) => occursIn(member, t));
  });
}

function isDensity(statement: Statement): boolean {
  if (statement.kind === 'table' || statement.kind === 'plot') return statement.givens.some(isDensity);
  return statement.kind === 'distribution' && statement.family === 'density';
}

/**
 * The sheet with a closed form added, as a further argument, to each `density(f, t)` that has one.
 * The others are transformed by quadrature wherever they are needed.
 */
export async function withLaplaceTransforms(sheet: Sheet, budget: Budget): Promise<Sheet> {
  const all = [...sheet.statements, ...sheet.overrides];
  if (!all.some(isDensity)) return sheet;
  const prepared = async (statement: Statement, beside: readonly Statement[]): Promise<Statement> => {
    if (statement.kind === 'table' || statement.kind === 'plot') {
      return {
        ...statement,
        givens: await Promise.all(
          statement.givens.map((each) => prepared(each, [...beside, ...statement.givens])),
        ),
      };
    }
    if (statement.kind !== 'distribution' || !isDensity(statement)) return statement;
    const [f, t] = [statement.args.get('f'), statement.args.get('t')];
    const summands =
      f && t?.kind === 'symbol' && !isHiddenIn(beside, t.name) ? summandsOf(f, t.name) : undefined;
    if (!summands || t?.kind !== 'symbol') return statement;
    const parts = await Promise.all(summands.map((summand) => transformOfSummand(summand, t.name, budget)));
    if (!parts.every((part) => part !== undefined)) return statement;
    const closed: Expr = {
      kind: 'list',
      items: [add(...parts), ...summands.flatMap(({ rate }) => rate ?? [])],
    };
    return { ...statement, args: new Map([...statement.args, [CLOSED_FORM, closed]]) };
  };
  const each = (statements: readonly Statement[]): Promise<Statement[]> =>
    Promise.all(statements.map((statement) => prepared(statement, all)));
  return { ...sheet, statements: await each(sheet.statements), overrides: await each(sheet.overrides) };
}
