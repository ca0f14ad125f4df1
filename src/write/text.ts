import type { Rational } from '../algebra/rational.js';
import { spell } from '../expr/name.js';
import type { Chain, Expr, Limit, Name } from '../expr/tree.js';
import { InfixPrinter, type Operand } from './infix.js';
import { decimalText, isNumber } from './shape.js';

class TextPrinter extends InfixPrinter {
  protected override number(value: Rational, decimals: number | undefined): string {
    return decimalText(value, decimals) ?? value.toString();
  }

  private name(name: Name): string {
    return spell(
      name,
      name.indices.map((index) => this.print(index)),
    );
  }

  private limit({ value, side }: Limit): string {
    return side ? this.apply(side === '-' ? 'before' : 'after', value) : this.print(value);
  }

  protected operand(expr: Operand): string {
    switch (expr.kind) {
      case 'infinity':
        return 'inf';
      case 'symbol':
        return this.name(expr.name);
      case 'builtin':
        return expr.fn === 'pi' ? 'pi' : this.apply(expr.fn === 'gamma' ? 'Gamma' : expr.fn, ...expr.args);
      case 'call': {
        const { order, args } = expr;
        const name = this.name(expr.name);
        if (!order) return this.apply(name, ...args);
        if (isNumber(order, 1)) return this.apply(`${name}'`, ...args);
        if (isNumber(order, 2)) return this.apply(`${name}''`, ...args);
        return this.apply('derivative', name, order, ...args);
      }
      case 'derivative': {
        const order = isNumber(expr.order, 1) ? [] : [expr.order];
        return this.apply('diff', expr.body, this.name(expr.variable), ...order);
      }
      case 'at':
        return this.apply(
          expr.isLimit ? 'limit' : 'at',
          expr.body,
          ...expr.bindings.flatMap((to) => [this.name(to.variable), this.limit(to)]),
        );
      case 'expectation':
        return `E[${this.print(expr.body)}]`;
      case 'statistic':
        return /^(?:cumulant|quantile|decay)$/.test(expr.fn)
          ? this.apply(expr.fn, ...expr.args)
          : `${expr.fn}[${this.list(expr.args)}]`;
      case 'probability':
        return `P[${this.chain(expr.event)}]`;
      case 'sum':
      case 'product':
      case 'spread':
        return this.apply(expr.kind, expr.body, this.name(expr.index), expr.from, expr.to);
      case 'integral': {
        const range = [this.name(expr.variable), this.limit(expr.from), this.limit(expr.to)];
        return this.apply(
          'integral',
          expr.body,
          ...range,
          ...(expr.measure ? [this.name(expr.measure)] : []),
        );
      }
      case 'cases':
        return this.apply(
          'piecewise',
          ...expr.branches.flatMap(({ value, when }) => (when ? [value, this.chain(when)] : [value])),
        );
      case 'list':
        return `[${this.list(expr.items)}]`;
    }
  }
}

/** ASCII, with every `*` written and no negative exponents. */
export function toText(expr: Expr): string {
  return new TextPrinter().print(expr);
}

export function chainToText(chain: Chain): string {
  return new TextPrinter().chain(chain);
}
