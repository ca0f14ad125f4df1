import { Rational } from '../../algebra/rational.js';
import { freeKeys, freeKeysOfFunction } from '../../model/dependencies.js';
import type { Func, SymbolTerm, Term, TermNode } from '../../model/term.js';

/**
 * Derivatives of terms as terms, for a derivative that is wanted at many points. The terms made here have
 * negative numbers, and so stand apart from the model's.
 */
export class Derivatives {
  private count = 0;
  private readonly ofTerms = new Map<string, Term | undefined>();
  private readonly ofFunctions = new Map<string, Func | undefined>();
  private readonly zero = this.number(0);
  private readonly one = this.number(1);

  forge(node: TermNode): Term {
    return { ...node, id: --this.count };
  }

  private number(value: number): Term {
    return this.forge({ kind: 'number', value: Rational.of(value) });
  }

  private sum(terms: readonly (Term | undefined)[]): Term | undefined {
    if (!terms.every((term) => term !== undefined)) return undefined;
    const operands = terms.filter((term) => term !== this.zero);
    return operands.length > 1 ? this.forge({ kind: 'add', operands }) : (operands[0] ?? this.zero);
  }

  private product(...terms: readonly (Term | undefined)[]): Term | undefined {
    if (terms.includes(this.zero)) return this.zero;
    if (!terms.every((term) => term !== undefined)) return undefined;
    const operands = terms.filter((term) => term !== this.one);
    return operands.length > 1 ? this.forge({ kind: 'mul', operands }) : (operands[0] ?? this.one);
  }

  private quotient(numerator: Term | undefined, denominator: Term): Term | undefined {
    return numerator && numerator !== this.zero
      ? this.forge({ kind: 'div', numerator, denominator })
      : numerator;
  }

  /** The function that is the given derivative of an explicit one, unless it holds an integral or the like. */
  ofFunction(fn: Func, orders: readonly number[]): Func | undefined {
    const variables = fn.parameters.flatMap((parameter, i) =>
      Array<SymbolTerm>(orders[i] ?? 0).fill(parameter),
    );
    return variables.reduce<Func | undefined>(
      (derived, variable) => derived && this.partial(derived, variable),
      fn,
    );
  }

  private partial(fn: Func, variable: SymbolTerm): Func | undefined {
    const key = `${fn.id} ${variable.key}`;
    if (!this.ofFunctions.has(key)) {
      const body =
        fn.definition.kind === 'explicit' && !fn.approach ? this.of(fn.definition.body, variable) : undefined;
      const { name, indices, parameters, span } = fn;
      const head = { key: fn.key, name, indices, parameters, span, id: --this.count };
      this.ofFunctions.set(key, body && { ...head, definition: { kind: 'explicit', body } });
    }
    return this.ofFunctions.get(key);
  }

  private of(term: Term, variable: SymbolTerm): Term | undefined {
    if (!freeKeys(term).has(variable.key)) return this.zero;
    const key = `${term.id} ${variable.key}`;
    if (!this.ofTerms.has(key)) this.ofTerms.set(key, this.rule(term, variable));
    return this.ofTerms.get(key);
  }

  private rule(term: Term, variable: SymbolTerm): Term | undefined {
    const slope = (inner: Term): Term | undefined => this.of(inner, variable);
    switch (term.kind) {
      case 'symbol':
        return this.one;
      case 'add':
        return this.sum(term.operands.map(slope));
      case 'mul':
        return this.sum(
          term.operands.map((factor, i) => this.product(slope(factor), ...term.operands.toSpliced(i, 1))),
        );
      case 'div': {
        const top = this.sum([
          slope(term.numerator),
          this.product(this.number(-1), term, slope(term.denominator)),
        ]);
        return this.quotient(top, term.denominator);
      }
      case 'pow': {
        const { base, exponent } = term;
        const lowered = this.forge({ kind: 'add', operands: [exponent, this.number(-1)] });
        return this.sum([
          exponent.kind === 'number' && exponent.value.isZero()
            ? this.zero
            : this.product(exponent, this.forge({ kind: 'pow', base, exponent: lowered }), slope(base)),
          this.product(term, this.forge({ kind: 'builtin', fn: 'log', args: [base] }), slope(exponent)),
        ]);
      }
      case 'builtin': {
        const [arg = this.zero] = term.args;
        if (term.fn === 'exp') return this.product(term, slope(arg));
        return term.fn === 'log' ? this.quotient(slope(arg), arg) : undefined;
      }
      case 'apply': {
        const { fn, orders, args } = term;
        const through = args.map((arg, i) =>
          this.product(
            this.forge({ kind: 'apply', fn, args, orders: orders.with(i, (orders[i] ?? 0) + 1) }),
            slope(arg),
          ),
        );
        if (!freeKeysOfFunction(fn).has(variable.key)) return this.sum(through);
        const partial = this.partial(fn, variable);
        return this.sum([...through, partial && this.forge({ kind: 'apply', fn: partial, args, orders })]);
      }
      default:
        return undefined;
    }
  }
}
