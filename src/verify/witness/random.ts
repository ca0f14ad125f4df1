import { Rational } from '../../algebra/rational.js';

/** A seeded source of choices, so that a witness is the same on every run. */
export class Random {
  constructor(private state: number) {}

  /** In [0, 1), by Park and Miller's generator. */
  next(): number {
    this.state = (this.state * 48271) % 2147483647;
    return this.state / 2147483647;
  }

  pick<Item>(items: readonly [Item, ...Item[]]): Item {
    return this.among(items) ?? items[0];
  }

  among<Item>(items: readonly Item[]): Item | undefined {
    return items[Math.floor(this.next() * items.length)];
  }

  /** A fraction in (0, 1) with a small denominator. */
  fraction(): Rational {
    const denominator = this.pick([2, 3, 4, 5, 5, 6, 7, 7, 8, 9]);
    return Rational.of(1 + Math.floor(this.next() * (denominator - 1)), denominator);
  }
}
