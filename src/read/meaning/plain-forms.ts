/** What LaTeX writes with big operators and bars, plain text writes as calls (see `expr/name.ts`). */
import { number } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import type { Expr, Limit } from '../../expr/tree.js';
import { asArguments, type AtomOf, isLettering, type Run, runOf, splitAtCommas } from '../syntax/atom.js';
import { readChain, readExpression, readList } from './expression.js';
import { readName } from './names.js';
import { binding, type Scope } from './scope.js';

const USAGE = new Map([
  ['sum', 'sum(body, k, from, to)'],
  ['product', 'product(body, k, from, to)'],
  ['spread', 'spread(body, k, from, to)'],
  [
    'integral',
    'integral(body, x, from, to), or integral(body, x, from, to, S) against the distribution of S',
  ],
  ['diff', 'diff(body, z) or diff(body, z, order)'],
  ['derivative', 'derivative(G, order, x)'],
  ['at', 'at(body, z, value)'],
  ['limit', 'limit(body, z, value), with before(value) or after(value) for one side'],
  ['piecewise', 'piecewise(value, condition, …, otherwise)'],
]);

export function isPlainForm(word: string): boolean {
  return USAGE.has(word);
}

function readSidedLimit(run: Run, scope: Scope): Limit {
  const [word, bracket] = [run.items[0], asArguments(run.items[1])];
  const side =
    isLettering(word) && run.items.length === 2
      ? ({ before: '-', after: '+' } as const)[word.text]
      : undefined;
  if (typeof side !== 'string' || !bracket) return { value: readExpression(run, scope) };
  return { value: readExpression(runOf(bracket.items, bracket.core), scope), side };
}

function pairs(runs: readonly Run[]): [Run, Run | undefined][] {
  return runs.flatMap((run, at) => (at % 2 === 0 ? [[run, runs[at + 1]] as [Run, Run | undefined]] : []));
}

export function readPlainForm(word: string, bracket: AtomOf<'bracket'>, scope: Scope): Expr {
  const args = splitAtCommas(runOf(bracket.items, bracket.core));
  const [first, second, third, fourth, fifth] = args;
  const misuse = new InputError(`write this as ${USAGE.get(word)}`, bracket.core);
  const read = (run: Run) => readExpression(run, scope);
  if (!first || !second) throw misuse;
  if (word === 'piecewise')
    return {
      kind: 'cases',
      branches: pairs(args).map(([value, when]) => ({
        value: read(value),
        when: when && readChain(when, scope),
      })),
    };
  if (word === 'diff' && !fourth)
    return {
      kind: 'derivative',
      body: readExpression(first, { ...scope, bareCalls: second.items[0] }),
      variable: readName(second, scope),
      order: third ? read(third) : number(1),
    };
  if (word === 'derivative' && third)
    return {
      kind: 'call',
      name: readName(first, scope),
      order: read(second),
      args: readList(args.slice(2), scope),
    };
  if ((word === 'at' || word === 'limit') && args.length % 2 === 1) {
    const bindings = pairs(args.slice(1)).map(([name, value = name]) => ({
      variable: readName(name, scope),
      ...readSidedLimit(value, scope),
    }));
    const isLimit = word === 'limit' || bindings.some(({ side }) => side);
    return { kind: 'at', body: read(first), bindings, isLimit };
  }
  if (!third || !fourth) throw misuse;
  const name = readName(second, scope);
  if (word === 'integral' && args.length <= 5) {
    const [from, to] = [readSidedLimit(third, scope), readSidedLimit(fourth, scope)];
    return {
      kind: 'integral',
      variable: name,
      from,
      to,
      body: read(first),
      measure: fifth && readName(fifth, scope),
    };
  }
  if (fifth || (word !== 'sum' && word !== 'product' && word !== 'spread')) throw misuse;
  return {
    kind: word,
    index: name,
    from: read(third),
    to: read(fourth),
    body: readExpression(first, binding(scope, name.stem)),
  };
}
