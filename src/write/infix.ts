import type { Rational } from '../algebra/rational.js';
import { number, pow } from '../expr/build.js';
import type { Chain, Expr, Relation } from '../expr/tree.js';
import { Binding, isNumber, withoutSign } from './shape.js';

export type Arithmetic = 'number' | 'add' | 'neg' | 'mul' | 'div' | 'pow';

/** Everything but numbers and the arithmetic operators. */
export type Operand = Exclude<Expr, { kind: Arithmetic }>;

interface Piece {
  readonly text: string;
  readonly binding: Binding;
}

/** Prints in a syntax with `+ - * /`, a power operator and round brackets. */
export abstract class InfixPrinter {
  protected readonly powerOperator: string = '^';
  private readonly printed = new Map<Expr, Piece>();
  private readonly factor = (expr: Expr): string => this.atLeast(Binding.product, expr);
  private readonly signed = (term: Expr, place: number): string => {
    if (place === 0) return this.atLeast(Binding.signed, term);
    const positive = withoutSign(term);
    return (positive ? '- ' : '+ ') + this.factor(positive ?? term);
  };

  /** Its text must need no brackets. */
  protected abstract operand(expr: Operand): string;

  protected relation(relation: Relation): string {
    return relation;
  }

  /** A number that is not negative. */
  protected abstract number(value: Rational, decimals: number | undefined): string;

  /** A sum of several terms, each but the first with its sign. */
  protected joinTerms(terms: readonly string[]): string {
    return terms.join(' ');
  }

  print(expr: Expr): string {
    return this.piece(expr).text;
  }

  chain({ members, relations }: Chain): string {
    return members
      .map((member, i) => {
        const relation = relations[i - 1];
        return (relation ? ` ${this.relation(relation)} ` : '') + this.print(member);
      })
      .join('');
  }

  protected list(items: readonly (Expr | string)[]): string {
    return items.map((item) => (typeof item === 'string' ? item : this.print(item))).join(', ');
  }

  protected apply(name: string, ...args: readonly (Expr | string)[]): string {
    return `${name}(${this.list(args)})`;
  }

  protected atLeast(binding: Binding, expr: Expr): string {
    const piece = this.piece(expr);
    return piece.binding < binding ? `(${piece.text})` : piece.text;
  }

  protected quotient(numerator: Expr, denominator: Expr): string {
    return `${this.atLeast(Binding.product, numerator)}/${this.atLeast(Binding.power, denominator)}`;
  }

  protected power(base: Expr, exponent: Expr): string {
    return this.atLeast(Binding.atom, base) + this.powerOperator + this.atLeast(Binding.atom, exponent);
  }

  private piece(expr: Expr): Piece {
    switch (expr.kind) {
      case 'number': {
        const text = this.number(expr.value.abs(), expr.decimals);
        if (expr.value.sign < 0) return { text: `-${text}`, binding: Binding.signed };
        return { text, binding: text.includes('/') ? Binding.product : Binding.atom };
      }
      case 'add':
        return this.sum(expr.terms);
      case 'neg':
        return { text: `-${this.atLeast(Binding.product, expr.operand)}`, binding: Binding.signed };
      case 'mul':
        return this.product(expr.factors);
      case 'div':
        return { text: this.quotient(expr.numerator, expr.denominator), binding: Binding.product };
      default: {
        let piece = this.printed.get(expr);
        if (!piece) this.printed.set(expr, (piece = this.shared(expr)));
        return piece;
      }
    }
  }

  private sum(terms: readonly Expr[]): Piece {
    if (terms.length < 2) return this.piece(terms[0] ?? number(0));
    return { text: this.joinTerms(terms.map(this.signed)), binding: Binding.sum };
  }

  private product(factors: readonly Expr[]): Piece {
    if (factors.length < 2) return this.piece(factors[0] ?? number(1));
    return { text: factors.map(this.factor).join('*'), binding: Binding.product };
  }

  private shared(expr: Operand | (Expr & { kind: 'pow' })): Piece {
    if (expr.kind !== 'pow') return { text: this.operand(expr), binding: Binding.atom };
    const positive = withoutSign(expr.exponent);
    if (!positive) return { text: this.power(expr.base, expr.exponent), binding: Binding.power };
    const below = isNumber(positive, 1) ? expr.base : pow(expr.base, positive);
    return { text: this.quotient(number(1), below), binding: Binding.product };
  }
}
