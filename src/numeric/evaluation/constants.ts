import { InputError } from '../../expr/errors.js';
import { freeKeys } from '../../model/dependencies.js';
import { Unsolvable } from '../../model/errors.js';
import { mention } from '../../model/member.js';
import type { Definition, Func, Term } from '../../model/term.js';
import { Imprecise } from '../arithmetic/arithmetic.js';
import { diskRoots } from '../methods/disk-roots.js';
import { leastPoint } from '../methods/minimum.js';
import { realRoots } from '../methods/real-roots.js';
import { type End, isFiniteEnd } from '../methods/setting.js';
import { compareEnds, endOf, functionOf } from './integrals.js';
import type { Machine } from './machine.js';

/** The constants that are roots, or places of a minimum. */
export class Constants<T> {
  /** All the roots in the disk are found at once. */
  private readonly disks = new Map<Term, () => T[]>();

  constructor(private readonly machine: Machine<T>) {}

  valueOf(fn: Func, definition: Extract<Definition, { kind: 'root' | 'disk' | 'minimum' }>): T {
    const { machine } = this;
    try {
      return machine.watching(undefined, () => {
        if (definition.kind === 'disk') return this.inDisk(fn, definition);
        const [from, to] = [endOf(machine, definition.from), endOf(machine, definition.to)];
        const interval = `between ${this.shown(from)} and ${this.shown(to)}`;
        if (compareEnds(machine.A, from, to) >= 0)
          throw new InputError(`there is nothing ${interval} for ${mention(fn)} to be`);
        if (definition.kind === 'minimum')
          return leastPoint(
            machine,
            functionOf(machine, definition.objective, definition.variable),
            from,
            to,
          );
        const roots = realRoots(
          machine,
          functionOf(machine, definition.residual, definition.variable),
          from,
          to,
        );
        const [only] = roots;
        if (only !== undefined && roots.length === 1) return only;
        if (only === undefined)
          throw new Unsolvable(`the equation for ${mention(fn)} has no root strictly ${interval}`);
        const some = roots
          .slice(0, 5)
          .map((root) => this.shown(root))
          .join(', ');
        throw new Unsolvable(
          `the equation for ${mention(fn)} has ${roots.length} roots ${interval} (${some}${roots.length > 5 ? ', …' : ''}): narrow the interval to one`,
        );
      });
    } catch (error) {
      if (error instanceof InputError || error instanceof Imprecise)
        Object.assign(error, { span: error.span ?? fn.span });
      throw error;
    }
  }

  private shown(end: End<T>): string {
    return isFiniteEnd(end) ? `${Number(this.machine.A.re(end).toPrecision(6))}` : end;
  }

  private inDisk(fn: Func, { residual, variable, rank }: Extract<Definition, { kind: 'disk' }>): T {
    const { machine } = this;
    let all = this.disks.get(residual);
    if (!all) {
      const keys = [...freeKeys(residual)].filter((key) => key !== variable.key);
      this.disks.set(
        residual,
        (all = machine.remembered(keys, () => diskRoots(machine, functionOf(machine, residual, variable)))),
      );
    }
    const roots = all();
    const root = roots[rank - 1];
    if (root !== undefined) return root;
    throw new Unsolvable(
      `there is no ${mention(fn)}: its equation has ${roots.length} root${roots.length === 1 ? '' : 's'} strictly inside the unit circle`,
    );
  }
}
