import type { Definition, Func, Law, Term } from './term.js';

/** The terms directly inside `term`; the definitions of its functions are not among them. */
export function operandsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case 'number':
    case 'infinity':
    case 'symbol':
    case 'unknown':
    case 'decay':
      return [];
    case 'add':
    case 'mul':
      return term.operands;
    case 'div':
      return [term.numerator, term.denominator];
    case 'pow':
      return [term.base, term.exponent];
    case 'builtin':
    case 'apply':
      return term.args;
    case 'sum':
      return [term.body];
    case 'integral':
      return [term.from.at, term.to.at, term.body];
    case 'probability':
      return [term.at];
    case 'quantile':
      return [term.level];
    case 'cases':
      return term.branches.flatMap(({ value, when }) => [value, ...when.map(({ difference }) => difference)]);
  }
}

function lawOf(term: Term): Law | undefined {
  if (term.kind === 'integral') return term.measure;
  return term.kind === 'probability' || term.kind === 'quantile' || term.kind === 'decay'
    ? term.law
    : undefined;
}

/** The functions that `term` itself refers to. */
export function functionsOf(term: Term): readonly Func[] {
  if (term.kind === 'apply') return [term.fn];
  if (term.kind === 'unknown') return term.transforms();
  const law = lawOf(term);
  return law ? [law.transform] : [];
}

/** The terms that define `fn`, each with the keys of the symbols that are bound in it. */
function partsOf(
  fn: Func,
  definition = fn.definition,
): { readonly term: Term; readonly bound: readonly string[] }[] {
  const parameters = fn.parameters.map(({ key }) => key);
  const free = (terms: readonly (Term | undefined)[]) =>
    terms.flatMap((term) => (term ? [{ term, bound: [] }] : []));
  switch (definition.kind) {
    case 'explicit':
      return [{ term: definition.body, bound: parameters }];
    case 'general':
      return free(definition.givenOrders.map(definition.givenMoment));
    case 'implicit':
      return [{ term: definition.residual, bound: parameters }, ...free(definition.point)];
    case 'root':
      return [
        { term: definition.residual, bound: [definition.variable.key] },
        ...free([definition.from, definition.to]),
      ];
    case 'disk':
      return [{ term: definition.residual, bound: [definition.variable.key] }];
    case 'minimum':
      return [
        { term: definition.objective, bound: [definition.variable.key] },
        ...free([definition.from, definition.to]),
      ];
  }
}

interface Closure {
  readonly terms: Term[];
  readonly functions: Func[];
}

function close(
  roots: readonly Term[],
  refersTo: (term: Term) => readonly Func[],
  define: (fn: Func) => Definition,
): Closure {
  const terms = new Set(roots);
  const functions = new Set<Func>();
  for (const term of terms) {
    for (const operand of operandsOf(term)) terms.add(operand);
    for (const fn of refersTo(term)) {
      if (functions.has(fn)) continue;
      functions.add(fn);
      for (const part of partsOf(fn, define(fn))) terms.add(part.term);
    }
  }
  return { terms: [...terms], functions: [...functions] };
}

/** Every term and function that the values of `roots` depend on, each once. */
export function closureOf(roots: readonly Term[]): Closure {
  return close(roots, functionsOf, (fn) => fn.definition);
}

/** The functions that `fn` calls, however indirectly: `fn` is among them if it is recursive. */
export function calleesOf(fn: Func, define = (callee: Func): Definition => callee.definition): Func[] {
  const roots = partsOf(fn, define(fn)).map(({ term }) => term);
  return close(roots, (term) => (term.kind === 'unknown' ? [] : functionsOf(term)), define).functions;
}

/** Stands for an implicit function among the free symbols, since a solver binds it like a variable. */
export function keyOfImplicit(fn: Func): string {
  return `@${fn.id}`;
}

/** Marks a dependence on an `unknown` constant among the free symbols. */
export function keyOfUnknown(key: string): string {
  return `?${key}`;
}

type Keys = ReadonlySet<string>;

const NONE: Keys = new Set();
const freeInTerm = new WeakMap<Term, Keys>();
const freeInFunction = new WeakMap<Func, Keys>();

function union(sets: readonly Keys[]): Keys {
  const largest = sets.reduce((a, b) => (b.size > a.size ? b : a), NONE);
  let all: Set<string> | undefined;
  for (const set of sets) {
    if (set === largest) continue;
    for (const key of set) if (!largest.has(key)) (all ??= new Set(largest)).add(key);
  }
  return all ?? largest;
}

function without(set: Keys, keys: readonly string[]): Keys {
  return keys.some((key) => set.has(key)) ? new Set([...set].filter((key) => !keys.includes(key))) : set;
}

function gatherFree(term: Term, ofTerm: (term: Term) => Keys, ofFunction: (fn: Func) => Keys): Keys {
  if (term.kind === 'symbol') return new Set([term.key]);
  const operands = operandsOf(term).map(ofTerm);
  if (term.kind === 'unknown') operands.push(new Set([keyOfUnknown(term.key)]));
  if (term.kind === 'integral') operands[2] = without(ofTerm(term.body), [term.variable.key]);
  if (term.kind === 'sum') operands[0] = without(ofTerm(term.body), [term.index.key]);
  return union([...operands, ...functionsOf(term).map(ofFunction)]);
}

/** The keys of the symbols, and of the implicit functions, that the value of `term` depends on. */
export function freeKeys(term: Term): Keys {
  let keys = freeInTerm.get(term);
  if (!keys) freeInTerm.set(term, (keys = gatherFree(term, freeKeys, freeKeysOfFunction)));
  return keys;
}

/** The same for a function, without its own parameters. Functions may be recursive, so this is a fixed point. */
export function freeKeysOfFunction(root: Func): Keys {
  const settled = freeInFunction.get(root);
  if (settled) return settled;
  const estimates = new Map<Func, Keys>();
  for (let again = true; again;) {
    const visited = new Map<Func, 'open' | 'closed'>();
    const seen = new Map<Term, Keys>();
    let [recursive, grew] = [false, false];
    const ofTerm = (term: Term): Keys => {
      let keys = freeInTerm.get(term) ?? seen.get(term);
      if (!keys) seen.set(term, (keys = gatherFree(term, ofTerm, ofFunction)));
      return keys;
    };
    const ofFunction = (fn: Func): Keys => {
      const known = freeInFunction.get(fn);
      if (known) return known;
      recursive ||= visited.get(fn) === 'open';
      if (visited.has(fn)) return estimates.get(fn) ?? NONE;
      visited.set(fn, 'open');
      const own = fn.definition.kind === 'implicit' ? new Set([keyOfImplicit(fn)]) : NONE;
      const keys = union([own, ...partsOf(fn).map(({ term, bound }) => without(ofTerm(term), bound))]);
      grew ||= keys.size > (estimates.get(fn)?.size ?? 0);
      estimates.set(fn, keys);
      visited.set(fn, 'closed');
      return keys;
    };
    ofFunction(root);
    again = recursive && grew;
  }
  for (const [fn, keys] of estimates) freeInFunction.set(fn, keys);
  return estimates.get(root) ?? NONE;
}
