import { power } from '../../algebra/field.js';
import { Rational } from '../../algebra/rational.js';
import { InputError } from '../../expr/errors.js';
import { satisfies } from '../../model/expansion/expansion.js';
import type { Index } from '../../model/index-form.js';
import type { Term, TermOf } from '../../model/term.js';
import { asInteger, compare, isReal } from '../arithmetic/arithmetic.js';
import { applyBuiltin, raise } from '../arithmetic/functions.js';
import { sumToInfinity } from '../methods/summation.js';
import { ifConvergent } from './growth.js';
import { compileIntegral } from './integrals.js';
import type { Machine } from './machine.js';
import { Missing, missingParameter } from './missing.js';

/** The terms that are worked out without a power series. */
export type Direct = Exclude<Term, { readonly kind: 'apply' | 'unknown' }>;

/** The factors whose zeros are those of `term`: a square does not change sign, but its base does. */
function factorsOf(term: Term): Term[] {
  if (term.kind === 'mul') return term.operands.flatMap(factorsOf);
  if (term.kind === 'div') return factorsOf(term.numerator);
  if (term.kind === 'pow') return factorsOf(term.base);
  return term.kind === 'number' ? [] : [term];
}

/** Tells the watcher, if it cares, of the factors of `term`. */
function guardOf<T>(machine: Machine<T>, term: Term): () => void {
  const factors = factorsOf(term);
  return () => {
    const { watcher } = machine;
    if (watcher?.guard) for (const factor of factors) watcher.guard(factor, machine.compile(factor)());
  };
}

function compilePower<T>(machine: Machine<T>, term: TermOf<'pow'>): () => T {
  const { A } = machine;
  const [base, exponent] = [machine.compile(term.base), machine.compile(term.exponent)];
  const guard = guardOf(machine, term.base);
  const fixed = term.exponent.kind === 'number' ? asInteger(A, exponent()) : undefined;
  if (fixed !== undefined && fixed >= 0) return () => power(A, base(), fixed);
  return () => {
    const [x, n] = [base(), exponent()];
    if (machine.watcher && (asInteger(A, n) ?? -1) < 0) {
      guard();
      if (!A.isZero(x) && asInteger(A, n) === undefined) {
        const principal = A.log(x);
        const logarithm = A.mul(n, machine.watcher.logarithm?.(term, principal) ?? principal);
        machine.watcher.exponent?.(logarithm);
        return A.exp(logarithm);
      }
    }
    return raise(A, x, n);
  };
}

function compileBuiltin<T>(machine: Machine<T>, { fn, args, span }: TermOf<'builtin'>): () => T {
  const { A } = machine;
  const operands = args.map((arg) => machine.compile(arg));
  const [first = () => A.zero] = operands;
  if (fn === 'exp') {
    return () => {
      const x = first();
      machine.watcher?.exponent?.(x);
      return A.exp(x);
    };
  }
  const guards = fn === 'log' || fn === 'gamma' ? args.map((arg) => guardOf(machine, arg)) : [];
  return () => {
    const values = operands.map((operand) => operand());
    const value = applyBuiltin(A, fn, values, span);
    for (const guard of guards) guard();
    if (fn === 'log') return machine.watcher?.logarithm?.(operands, value) ?? value;
    if (fn === 'abs' || fn === 'min' || fn === 'max') {
      for (const each of values) machine.watcher?.branch?.(Math.abs(compare(A, each, value)));
    }
    return value;
  };
}

function compileCases<T>(machine: Machine<T>, { branches, span }: TermOf<'cases'>): () => T {
  const { A } = machine;
  return () => {
    const chosen = branches.find(({ when }) =>
      when.every(({ difference, relation }) => {
        const value = machine.compile(difference)();
        if (!isReal(A, value)) {
          if (relation === '=' || relation === '!=') return relation === '!=';
          throw new InputError('a condition compares numbers that are not real', span);
        }
        machine.watcher?.branch?.(A.sign(value));
        return satisfies(A.sign(value), relation);
      }),
    );
    if (!chosen) throw new InputError('none of the cases applies', span);
    return machine.compile(chosen.value)();
  };
}

function compileSum<T>(machine: Machine<T>, term: TermOf<'sum'>): () => T {
  const { A, scope } = machine;
  const [body, slots] = [machine.compile(term.body), [scope.slot(term.index.key)]];
  const valueOf = (index: Index): number =>
    index.multiples.reduce((sum, [letter, count]) => {
      const { value } = scope.slot(letter.key);
      if (value === undefined)
        throw new Missing(`${letter.name.stem} has no value, and a number is needed`, term.span);
      return sum + count * Math.round(A.re(value));
    }, index.offset);
  const summand = (k: number): T => scope.bind(slots, [A.of(k)], body);
  return () => {
    if (term.to === 'infinity') {
      return ifConvergent(machine, { term: term.body, key: term.index.key }, [1], undefined, () =>
        sumToInfinity(machine, summand, valueOf(term.from)),
      );
    }
    let sum = A.zero;
    for (let k = valueOf(term.from), last = valueOf(term.to); k <= last; k++) sum = A.add(sum, summand(k));
    return sum;
  };
}

/** A procedure for one node, on top of the machine's procedures for its operands. */
export function compileNode<T>(machine: Machine<T>, term: Direct): () => T {
  const { A } = machine;
  switch (term.kind) {
    case 'number': {
      const value = A.fromRational(term.value);
      return () => value;
    }
    case 'infinity':
      return () => {
        throw new InputError('infinity is not a number: it can only be a limit', term.span);
      };
    case 'symbol': {
      const slot = machine.scope.slot(term.key);
      return () => {
        if (slot.value === undefined) throw missingParameter(term);
        return slot.value;
      };
    }
    case 'add':
    case 'mul': {
      const [head, second] = term.operands;
      if (
        term.kind === 'mul' &&
        term.operands.length === 2 &&
        second &&
        head?.kind === 'number' &&
        head.value.neg().isOne()
      ) {
        const operand = machine.compile(second);
        return () => A.neg(operand());
      }
      const [first = () => A.zero, ...rest] = term.operands.map((operand) => machine.compile(operand));
      const adding = term.kind === 'add';
      return () => {
        let value = first();
        for (const operand of rest) value = adding ? A.add(value, operand()) : A.mul(value, operand());
        return value;
      };
    }
    case 'div': {
      const [numerator, denominator] = [machine.compile(term.numerator), machine.compile(term.denominator)];
      const guard = guardOf(machine, term.denominator);
      return () => {
        const value = A.div(numerator(), denominator());
        if (machine.watcher) guard();
        return value;
      };
    }
    case 'pow':
      return compilePower(machine, term);
    case 'builtin':
      return compileBuiltin(machine, term);
    case 'cases':
      return compileCases(machine, term);
    case 'sum':
      return compileSum(machine, term);
    case 'integral':
      return compileIntegral(machine, term);
    case 'probability':
      return () =>
        machine.variable(term.law).probability(term.relation, machine.compile(term.at)(), term.span);
    case 'quantile':
      return () => {
        const level = machine.compile(term.level)();
        const rest =
          term.level.kind === 'number'
            ? A.fromRational(Rational.ONE.sub(term.level.value))
            : A.sub(A.one, level);
        return machine.variable(term.law).quantile(level, rest, term.span);
      };
    case 'decay':
      return () => machine.variable(term.law).decay(term.span);
  }
}
