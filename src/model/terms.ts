import { LimitError } from '../algebra/errors.js';
import { factorial, Rational } from '../algebra/rational.js';
import { plainName } from '../expr/build.js';
import type { Span } from '../expr/span.js';
import type { Builtin } from '../expr/tree.js';
import type { Index } from './index-form.js';
import { member } from './member.js';
import type { Approach, Definition, Func, Member, SymbolTerm, Term, TermNode } from './term.js';

const MAX_FACTORIAL = 5_000;

const ids = (terms: readonly { readonly id: number }[]): string => terms.map(({ id }) => id).join();

function keyOf(node: TermNode): string {
  switch (node.kind) {
    case 'number':
      return node.value.toString();
    case 'infinity':
      return `${node.sign}`;
    case 'symbol':
    case 'unknown':
      return node.key;
    case 'add':
    case 'mul':
      return ids(node.operands);
    case 'div':
      return ids([node.numerator, node.denominator]);
    case 'pow':
      return ids([node.base, node.exponent]);
    case 'builtin':
      return `${node.fn} ${ids(node.args)}`;
    case 'apply':
      return `${node.fn.id} ${node.orders.join()} ${ids(node.args)}`;
    case 'sum':
      return `${node.index.key} ${node.body.id}`;
    case 'integral':
      return `${ids([node.variable, node.from.at, node.to.at, node.body])} ${node.from.side} ${node.to.side} ${node.measure?.transform.id}`;
    case 'probability':
      return `${node.relation} ${ids([node.law.transform, node.at])}`;
    case 'quantile':
      return ids([node.law.transform, node.level]);
    case 'decay':
      return ids([node.law.transform]);
    case 'cases':
      return node.branches
        .map(({ value, when }) => value.id + when.map((each) => each.relation + each.difference.id).join(''))
        .join();
  }
}

/** Makes the terms and functions of one model, each only once. It folds numbers and nothing else. */
export class Terms {
  private readonly made = new Map<string, Term>();
  private count = 0;
  readonly zero = this.number(0);
  readonly one = this.number(1);
  /** The 0 that an empty sum is, which makes a product 0 whatever its other factors. */
  readonly empty: Term = { kind: 'number', value: Rational.ZERO, id: this.count++ };

  make<Node extends TermNode>(node: Node, span?: Span): Term & Node {
    const key = `${node.kind} ${keyOf(node)}`;
    let term = this.made.get(key);
    if (!term) this.made.set(key, (term = { ...node, id: this.count++, span }));
    return term as Term & Node;
  }

  number(value: Rational | number): Term {
    return this.make({ kind: 'number', value: typeof value === 'number' ? Rational.of(value) : value });
  }

  symbol(named: Member, span?: Span): SymbolTerm {
    return this.make({ kind: 'symbol', key: named.key, name: named.name, indices: named.indices }, span);
  }

  /** A variable that no sheet can name, and so none can capture. */
  privateVariable(stem: string, latex = stem): SymbolTerm {
    return this.symbol({ ...member(plainName(stem, latex)), key: `${stem}@${this.count++}` });
  }

  index(index: Index): Term {
    const multiples = index.multiples.map(([letter, count]) =>
      this.mul(
        this.number(count),
        this.make({ kind: 'symbol', ...member(letter.name), key: letter.key, letter }),
      ),
    );
    return this.add(...multiples, this.number(index.offset));
  }

  add(...operands: readonly Term[]): Term {
    return this.gather('add', operands, Rational.ZERO);
  }

  mul(...operands: readonly Term[]): Term {
    return this.gather('mul', operands, Rational.ONE);
  }

  gather(kind: 'add' | 'mul', operands: readonly Term[], neutral: Rational): Term {
    let folded = neutral;
    const rest: Term[] = [];
    for (const operand of operands) {
      if (operand.kind === 'number') folded = folded[kind](operand.value);
      else rest.push(operand);
    }
    if (!folded.equals(neutral)) rest.unshift(this.number(folded));
    return rest.length > 1 ? this.make({ kind, operands: rest }) : (rest[0] ?? this.number(folded));
  }

  neg(operand: Term): Term {
    return this.mul(this.number(-1), operand);
  }

  sub(left: Term, right: Term): Term {
    return this.add(left, this.neg(right));
  }

  div(numerator: Term, denominator: Term, span?: Span): Term {
    if (denominator === this.one) return numerator;
    if (numerator.kind === 'number' && denominator.kind === 'number' && !denominator.value.isZero()) {
      return this.number(numerator.value.div(denominator.value));
    }
    return this.make({ kind: 'div', numerator, denominator }, span);
  }

  pow(base: Term, exponent: Term | number, span?: Span): Term {
    const by = typeof exponent === 'number' ? this.number(exponent) : exponent;
    if (by === this.one) return base;
    return by === this.zero ? this.one : this.make({ kind: 'pow', base, exponent: by }, span);
  }

  builtin(fn: Builtin, args: readonly Term[], span?: Span): Term {
    return this.make({ kind: 'builtin', fn, args }, span);
  }

  gamma(argument: Term, span?: Span): Term {
    if (argument.kind !== 'number' || !argument.value.isInteger() || argument.value.sign <= 0) {
      return this.builtin('gamma', [argument], span);
    }
    const n = argument.value.toNumber() - 1;
    if (n > MAX_FACTORIAL) throw new LimitError(`${n}! is over the limit of ${MAX_FACTORIAL}!`);
    return this.number(factorial(n));
  }

  apply(fn: Func, args: readonly Term[], orders: readonly number[] = args.map(() => 0), span?: Span): Term {
    return this.make({ kind: 'apply', fn, orders, args }, span);
  }

  /** `define` runs when the definition is first needed. */
  func(head: Omit<Func, 'id' | 'definition'>, define: (self: Func) => Definition): Func {
    let definition: Definition | undefined;
    return {
      ...head,
      id: this.count++,
      get definition() {
        return (definition ??= define(this));
      },
    };
  }

  /** The function of `parameters` that `body` is. */
  lambda(
    parameters: readonly SymbolTerm[],
    body: Term,
    span?: Span,
    isLimit = false,
    approach?: Approach,
  ): Func {
    return this.func({ ...member(plainName('f')), parameters, span, isLimit, approach }, () => ({
      kind: 'explicit',
      body,
    }));
  }
}
