/** What a bound name means inside the definitions that the formula under it uses. */
import { OutOfReach } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Expr, ExprOf } from '../../expr/tree.js';
import { mention } from '../member.js';
import { type FunctionMeaning, Level } from '../rules/rule.js';
import type { Member, SymbolTerm } from '../term.js';
import type { Lowering } from './lowering.js';
import { type Scope, withSize, withVariable } from './scope.js';

interface Bound {
  readonly variable: SymbolTerm;
  readonly scope: Scope;
}

/**
 * A parameter also binds its name in the definitions that the body uses, as papers do with σ = s + λ − ….
 * `obstacle` says why not, where one of them has the name and it cannot be changed there.
 */
export function bindParameters(
  lowering: Lowering,
  meaning: FunctionMeaning,
  outer: Scope,
  span: Span,
): { parameters: SymbolTerm[]; scope: Scope; obstacle: OutOfReach | undefined } {
  let scope = outer;
  let obstacle: OutOfReach | undefined;
  const parameters = lowering.indices.membersOf(meaning.parameters, outer).map((named) => {
    let bound: Bound;
    try {
      bound = bind(lowering, named, meaning, scope, span);
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
      [obstacle, bound] = [error, privately(lowering, named, scope)];
    }
    scope = bound.scope;
    return bound.variable;
  });
  return { parameters, scope, obstacle };
}

function privately({ terms }: Lowering, named: Member, scope: Scope): Bound {
  const variable = terms.privateVariable(named.key, named.name.latex);
  return { variable, scope: withVariable(scope, named.key, variable, false, named) };
}

function bind(lowering: Lowering, named: Member, meaning: FunctionMeaning, scope: Scope, span: Span): Bound {
  const { terms, constants, moments, usage, calculus } = lowering;
  const { name, key } = named;
  const rule = constants.ruleFor(named, scope)?.rule;
  const isOwn = rule !== undefined && rule.level < Level.override && !usage.transformVariables.has(name.stem);
  const isSize = usage.sizes.has(key);
  const body = meaning.kind === 'value' ? meaning.body : meaning.residual;
  requireNoUnknown(lowering, named, body, span);
  if (!isOwn && !isSize && !moments.named(named, scope)) return lowering.hold(name, scope);
  if (!usage.reachesFreely([body], name.stem)) return privately(lowering, named, scope);
  const size = isSize ? scope.indices.get(key) : undefined;
  if ((isSize && !size) || (rule && rule.meaning.kind !== 'value'))
    throw new OutOfReach(
      `the definitions that this function uses have a ${mention(named)} that it cannot change`,
      span,
    );
  if (!size) return calculus.vary(name, body, scope, span);
  return {
    variable: privately(lowering, named, scope).variable,
    scope: withSize(scope, key, size, terms.index(size)),
  };
}

/** An `unknown` is fixed once, for the sheet's own parameters, and so would not follow one that varies. */
export function requireNoUnknown(
  { usage }: Lowering,
  named: Member,
  body: Expr,
  span: Span | undefined,
): void {
  if (usage.unknowns.length > 0 && usage.reachesFreely([body], named.name.stem) === 'by an unknown')
    throw new OutOfReach(
      `${mention(named)} cannot be varied under an \`unknown\` constant: derive that constant, and state it with \`given\``,
      span,
    );
}

/** In Σ_K p₀, where p₀ is defined with a K of its own, either K may be meant. */
export function refuseCapture(
  { usage, rules }: Lowering,
  { index, body, span }: ExprOf<'sum' | 'product' | 'spread'>,
): void {
  if (!rules.indices.has(index.stem) && usage.isParameter(index) && usage.reachesFreely([body], index.stem))
    throw new OutOfReach(
      `${index.stem} is also free in a definition that is used here: choose another letter, or make that a function of ${index.stem}`,
      span,
    );
}
