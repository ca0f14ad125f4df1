import { call, symbol } from '../../expr/build.js';
import { sameName } from '../../expr/same.js';
import type { Expr, Name } from '../../expr/tree.js';
import { nodesOf } from '../../expr/walk.js';
import type { Statement, TransformType } from '../../read/statement.js';
import type { Declaration } from './rule.js';

/** A name for the transform of variables that the sheet gave none: `X^*` for an LST, else `G_X` or `M_X`. */
export function transformName(type: TransformType, variables: readonly Name[]): Name {
  const stems = variables.map(({ stem }) => stem).join('_');
  const latex = variables.map((variable) => variable.latex).join(',');
  const indices = variables.flatMap((variable) => variable.indices);
  if (type === 'lst' && variables.length === 1 && !latex.includes('^')) {
    return { stem: `${stems}__star`, latex: `${latex}^{*}`, indices };
  }
  const letter = { lst: 'L', pgf: 'G', mgf: 'M' }[type];
  return { stem: `${letter}_${stems}`, latex: `${letter}_{${latex}}`, indices };
}

function signedFactors(expr: Expr): { negative: boolean; factors: Expr[] } {
  if (expr.kind === 'neg') {
    const inner = signedFactors(expr.operand);
    return { ...inner, negative: !inner.negative };
  }
  if (expr.kind !== 'mul') return { negative: false, factors: [expr] };
  const parts = expr.factors.map(signedFactors);
  return {
    negative: parts.filter(({ negative }) => negative).length % 2 === 1,
    factors: parts.flatMap(({ factors }) => factors),
  };
}

interface Pairing {
  readonly type: TransformType;
  readonly argument: Expr | undefined;
  readonly variable: Expr | undefined;
}

function pairings(body: Expr): Pairing[] {
  if (body.kind === 'mul') return body.factors.flatMap(pairings);
  if (body.kind === 'pow') return [{ type: 'pgf', argument: body.base, variable: body.exponent }];
  const [exponent] = body.kind === 'builtin' && body.fn === 'exp' ? body.args : [];
  if (!exponent) return [{ type: 'pgf', argument: undefined, variable: undefined }];
  return (exponent.kind === 'add' ? exponent.terms : [exponent]).map((term) => {
    const { negative, factors } = signedFactors(term);
    const capital = (expr: Expr | undefined): boolean =>
      expr?.kind === 'symbol' && /^[A-Z]/.test(expr.name.stem);
    const [argument, variable] = capital(factors[0]) && !capital(factors[1]) ? factors.toReversed() : factors;
    return {
      type: negative ? 'lst' : 'mgf',
      argument,
      variable: factors.length === 2 ? variable : undefined,
    };
  });
}

/** The transform that `E[e^{-sX}]`, `E[z^X]` or `E[x^M y^N]` is, where one is the left side of a definition. */
export function declaredByExpectation(body: Expr, statement: Statement): Declaration | undefined {
  const pairs = pairings(body);
  const type = pairs[0]?.type ?? 'lst';
  const [args, names]: [Expr[], Name[]] = [[], []];
  for (const { argument, variable, type: own } of pairs) {
    if (own !== type || argument?.kind !== 'symbol' || variable?.kind !== 'symbol') return undefined;
    // In E[S^i] the base is the variable.
    if (type === 'pgf' && /^[A-Z]/.test(argument.name.stem) && !/^[A-Z]/.test(variable.name.stem))
      return undefined;
    args.push(argument);
    names.push(variable.name);
  }
  const head = call(transformName(type, names), ...args);
  return head.kind === 'call'
    ? { statement, type, head, variables: names.map(symbol), implied: true }
    : undefined;
}

/** The variable of `E[X^n]`, `E[X(X-1)]`, `Var[X]` or `cv[X]`. */
export function variableOfMoment(quantity: Expr): Name | undefined {
  const isSpread = quantity.kind === 'statistic' && (quantity.fn === 'Var' || quantity.fn === 'cv');
  const body = quantity.kind === 'expectation' ? quantity.body : isSpread ? quantity.args[0] : undefined;
  if (!body) return undefined;
  const inScripts = new Set(
    nodesOf(body)
      .flatMap((node) =>
        node.kind === 'pow' ? [node.exponent] : node.kind === 'symbol' ? node.name.indices : [],
      )
      .flatMap(nodesOf),
  );
  const nodes = nodesOf(body).filter((node) => !inScripts.has(node));
  if (!nodes.every(({ kind }) => ['symbol', 'number', 'add', 'neg', 'mul', 'pow'].includes(kind)))
    return undefined;
  const [first, ...others] = nodes.flatMap((node) => (node.kind === 'symbol' ? [node.name] : []));
  return first && others.every((other) => sameName(first, other)) ? first : undefined;
}
