/** Finds the edits, one or two at a time, after which the two sides of a link agree on a screen. */
import { power } from '../../algebra/field.js';
import { Rational } from '../../algebra/rational.js';
import { number, pow } from '../../expr/build.js';
import { keyOf } from '../../expr/same.js';
import type { Expr } from '../../expr/tree.js';
import {
  appending,
  basesAt,
  dividing,
  type Edit,
  isCoefficient,
  multiplying,
  replacing,
  takesFactors,
} from './edits.js';
import { field, product, type Residue, type Screen, total, wholeNumber } from './screen.js';
import { ancestry, isArithmetic, type Site, withChild } from './sites.js';

export type Candidate = readonly Edit[];

const MAX_COEFFICIENT = 100_000n;
const MAX_PAIRS = 5_000;

function difference(a: Residue, b: Residue): Residue {
  return total([a, product([field.neg(1n), b])]);
}

export class Search {
  /** The value that a site must have for the link to hold, if all else stays. */
  readonly targets = new Map<Site, bigint>();
  /** For each site that is reached by arithmetic alone, the values that one edit inside it can give it. */
  private readonly effects = new Map<Site, Map<bigint, Edit[]>>();

  constructor(
    private readonly screen: Screen,
    private readonly sides: readonly [Site, Site],
  ) {
    const [left, right] = sides;
    this.aim(left, this.valueAt(right));
    this.aim(right, this.valueAt(left));
  }

  /** Tries each edit, and remembers its effects for `pairs`. */
  singles(edits: readonly Edit[]): Candidate[] {
    return edits.flatMap((edit) => {
      this.screen.instance.model.budget.spend(20);
      let node = edit.apply(edit.site.node);
      let value: Residue;
      for (const site of ancestry(edit.site)) {
        const effects = this.effects.get(site);
        if (effects) {
          value = this.screen.valueOf(node);
          if (value !== undefined && value === this.valueAt(site)) return [];
          if (value !== undefined) effects.set(value, [...(effects.get(value) ?? []), edit]);
        }
        if (site.parent) node = withChild(site.parent, site, node);
        else return value !== undefined && value === this.targets.get(site) ? [[edit]] : [];
      }
      return [];
    });
  }

  /** Edits that are read off the targets: any coefficient, and any item of `stock` to a small power. */
  solved(stock: readonly Expr[]): Candidate[] {
    const byValue = new Map<Residue, { item: Expr; base: Expr; cost: number }>();
    for (const exponent of [1, 2, 3, 4, 5]) {
      for (const base of [...stock, ...(exponent === 1 ? [number(1)] : [])]) {
        const value = this.screen.valueOf(base);
        const key = value ? power(field, value, exponent) : undefined;
        if (key !== undefined && !byValue.has(key))
          byValue.set(key, { item: pow(base, exponent), base, cost: 2.2 + exponent / 10 });
      }
    }
    return [...this.targets].flatMap(([site, target]) => {
      const { node, parent } = site;
      const now = this.valueAt(site);
      const edits: Edit[] = [];
      const scale = node.kind === 'number' ? 10n ** BigInt(node.decimals ?? 0) : 1n;
      const scaled = field.mul(target, scale % field.prime);
      if (
        isCoefficient(site) &&
        scaled > (parent?.node.kind === 'mul' ? 1n : 0n) &&
        scaled <= MAX_COEFFICIENT
      )
        edits.push(
          replacing(site, { ...node, kind: 'number', value: Rational.of(scaled, scale) }, 'coefficient', 1.3),
        );
      const whole = byValue.get(target);
      if (whole && parent && (!isArithmetic(node) || (node.kind === 'add' && parent.node.kind === 'mul')))
        edits.push(replacing(site, whole.item, node.kind === 'add' ? 'form' : 'symbol', whole.cost + 0.1));
      if (takesFactors(site)) {
        const ratio = this.screen.quotient(target, now);
        const [factor, divisor] = [byValue.get(ratio), byValue.get(this.screen.inverse(ratio))];
        if (ratio && ratio > 1n && ratio <= MAX_COEFFICIENT && !basesAt(site).has('number'))
          edits.push(multiplying(site, number(Number(ratio)), 1.3));
        if (factor && !basesAt(site).has(keyOf(factor.base)))
          edits.push(multiplying(site, factor.item, factor.cost));
        if (divisor && parent?.node.kind !== 'div')
          edits.push(dividing(site, divisor.item, divisor.cost + 0.2));
      }
      if (!parent || !['add', 'neg'].includes(parent.node.kind)) {
        const [more, less] = [byValue.get(difference(target, now)), byValue.get(difference(now, target))];
        const extra = node.kind === 'add' ? 0.1 : 0.4;
        if (more) edits.push(appending(site, '+', more.item, more.cost + extra));
        if (less) edits.push(appending(site, '-', less.item, less.cost + extra));
      }
      return edits.map((edit) => [edit]);
    });
  }

  /** Two edits meet in the middle, at the sum, product or quotient where their paths part. */
  pairs(): Candidate[] {
    const found: Candidate[] = [];
    const meet = (
      firsts: Iterable<readonly [Residue, readonly Edit[]]>,
      other: Site,
      needed: (value: bigint) => Residue,
    ): void => {
      const seconds = this.effects.get(other);
      for (const [value, edits] of seconds?.size ? firsts : []) {
        this.screen.instance.model.budget.spend(10);
        const key = value === undefined ? undefined : needed(value);
        for (const second of (key !== undefined && seconds?.get(key)) || [])
          for (const first of edits)
            if (found.length < MAX_PAIRS && first.site !== second.site) found.push([first, second]);
      }
    };
    const effectsOf = (site: Site) => this.effects.get(site) ?? [];
    meet(effectsOf(this.sides[0]), this.sides[1], (value) => value);
    for (const [site, target] of this.targets) {
      const { node, children } = site;
      const own = [...effectsOf(site)].flatMap(([, edits]) =>
        edits.filter((edit) => edit.site === site && edit.factor),
      );
      meet(
        own.map((edit) => [edit.factor && this.screen.valueOf(edit.factor), [edit]] as const),
        site,
        (value) => this.screen.quotient(target, value),
      );
      const [first, second] = children;
      if (node.kind === 'div' && first && second)
        meet(effectsOf(second), first, (value) => field.mul(target, value));
      if (node.kind !== 'add' && node.kind !== 'mul') continue;
      children.forEach((one, at) => {
        for (const other of children.slice(at + 1)) {
          const rest = children
            .filter((child) => child !== one && child !== other)
            .map((child) => this.valueAt(child));
          const joint =
            node.kind === 'add'
              ? difference(target, total(rest))
              : this.screen.quotient(target, product(rest));
          if (joint !== undefined)
            meet(effectsOf(one), other, (value) =>
              node.kind === 'add' ? field.sub(joint, value) : this.screen.quotient(joint, value),
            );
        }
      });
    }
    return found;
  }

  private valueAt({ node }: Site): Residue {
    return this.screen.valueOf(node);
  }

  private aim(site: Site, target: Residue): void {
    const { node, children } = site;
    this.effects.set(site, new Map());
    if (target !== undefined) this.targets.set(site, target);
    if (!this.screen.isPointwise) return;
    const [first, second] = children;
    const others = (child: Site) =>
      children.filter((other) => other !== child).map((other) => this.valueAt(other));
    if (node.kind === 'add')
      for (const child of children) this.aim(child, difference(target, total(others(child))));
    else if (node.kind === 'mul')
      for (const child of children) this.aim(child, this.screen.quotient(target, product(others(child))));
    else if (node.kind === 'neg' && first) this.aim(first, difference(0n, target));
    else if (node.kind === 'pow' && first && wholeNumber(node.exponent) === -1)
      this.aim(first, this.screen.inverse(target));
    else if (node.kind === 'div' && first && second) {
      this.aim(first, product([target, this.valueAt(second)]));
      this.aim(second, this.screen.quotient(this.valueAt(first), target));
    }
  }
}
