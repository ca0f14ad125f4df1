/** A sheet made of one transform, as the `moments` command takes it. */
import { call, expectation, plainName, pow, symbol } from '../../expr/build.js';
import { InputError } from '../../expr/errors.js';
import { isGreek } from '../../expr/name.js';
import type { Note, Span } from '../../expr/span.js';
import { freeSymbols } from '../../expr/substitute.js';
import type { Expr, ExprOf, Name } from '../../expr/tree.js';
import { nodesOf } from '../../expr/walk.js';
import type { Formula, Sheet, Statement, TransformType } from '../statement.js';
import { assemble, outsideDrafts } from './assemble.js';
import { Gatherer } from './gather.js';

const FILE = 'transform';

/** The letters that may be the variable. The first is the usual one, and wins if it occurs. */
const VARIABLES: Readonly<Record<TransformType, readonly string[]>> = {
  lst: ['s', 'theta', 'omega', 't', 'u'],
  pgf: ['z', 's', 'x', 't', 'u', 'w', 'y'],
  mgf: ['t', 's', 'theta', 'u', 'z'],
};

function letter(stem: string): Name {
  return plainName(stem, isGreek(stem) ? `\\${stem}` : stem);
}

function findVariable(free: readonly string[], type: TransformType, span: Span): Name {
  const [usual = 's', ...others] = VARIABLES[type];
  const likely = free.includes(usual) ? [usual] : others.filter((stem) => free.includes(stem));
  const [only, rival] = likely.length > 0 || (type === 'lst' && free.includes('z')) ? likely : free;
  if (only && !rival) return letter(only);
  const advice =
    type === 'lst' && free.includes('z')
      ? 'for a generating function in z, add --pgf'
      : `name it on the left, as in F(${only ?? usual}) = …`;
  throw new InputError(`the variable of this transform is not clear: ${advice}`, span);
}

/** In plain text `pz` is one name, which nobody means where z is the variable. */
function refuseFused(body: Expr, type: TransformType): void {
  const [usual = 's'] = VARIABLES[type];
  for (const { name, span } of freeSymbols(body))
    if (
      /^[A-Za-z]{2}$/.test(name.stem) &&
      name.stem.includes(usual) &&
      !isGreek(name.stem) &&
      name.latex.startsWith('\\mathrm')
    )
      throw new InputError(
        `${name.stem} is one name in plain text: write ${[...name.stem].join('*')}, or put the formula between dollars`,
        span,
      );
}

function unused(stems: readonly string[], taken: ReadonlySet<string>): string {
  const isFree = (stem: string) =>
    ![...taken].some((other) => other === stem || other.startsWith(`${stem}__`) || other === `${stem}tilde`);
  return stems.find(isFree) ?? 'variable';
}

/** `type` may be left open: the transform is then a PGF if it is in z alone, and else an LST. */
export async function readTransform(
  text: string,
  type: TransformType | undefined,
  options: { readonly given?: readonly string[] | undefined; readonly order: number },
): Promise<Sheet> {
  const gatherer = new Gatherer(undefined);
  const hasHead = /=|\\(triangleq|equiv|coloneqq)/.test(text.replace(/[_^]\{[^{}]*\}|\[[^[\]]*\]/g, ''));
  const typed = outsideDrafts(gatherer, hasHead ? 'given' : 'derive', FILE, [text]);
  if (hasHead) gatherer.drafts.push(...typed);
  const read = await assemble(
    FILE,
    gatherer,
    outsideDrafts(gatherer, 'given', '--given', options.given),
    hasHead ? [] : typed,
  );
  const [draft] = typed;
  const [given, ...others] = read.statements.filter((statement) => statement.kind === 'given');
  const fragment = draft && ('items' in draft ? draft.items[0] : 'math' in draft ? draft.math : undefined);
  const printed = given?.kind === 'given' ? given.formula : undefined;
  const body = printed?.members.at(-1) ?? read.quantities[0];
  const span = draft?.span ?? { source: { file: FILE, text }, start: 0, end: text.length };
  if (!body || !fragment || others.length > 0 || read.quantities.length > 1)
    throw new InputError('expected one transform, such as \\frac{\\mu}{\\mu+s}', span);

  const left = printed?.members[0];
  if (
    left &&
    !(
      left.kind === 'expectation' ||
      (left.kind === 'call' && left.args.length === 1 && left.args[0]?.kind === 'symbol')
    )
  )
    throw new InputError('the left side must name the transform and its variable, as W^*(s) does', left.span);
  const definitions = read.overrides.flatMap((statement) =>
    statement.kind === 'given' ? [statement.formula.members] : [],
  );
  const defined = new Set(definitions.map(([head]) => (head?.kind === 'symbol' ? head.name.stem : '')));
  const symbols = left?.kind === 'call' ? left.args : [body];
  const free = [...new Set(symbols.flatMap(freeSymbols).map(({ name }) => name.stem))].filter(
    (stem) => !defined.has(stem),
  );
  const inZ = free.includes('z') && !free.includes('s');
  const kind = type ?? (inZ ? 'pgf' : 'lst');
  if (fragment.syntax === 'plain') refuseFused(body, kind);
  const own = read.statements.find(
    (it) => it.kind === 'transform' && left?.kind === 'call' && it.head.name.stem === left.name.stem,
  );
  const taken = new Set(
    [body, ...definitions.flat()]
      .flatMap(nodesOf)
      .flatMap((node) => ('name' in node ? [node.name.stem] : [])),
  );
  for (const statement of read.overrides)
    if (statement.kind === 'distribution') taken.add(statement.variable.stem);
  const named =
    own?.kind === 'transform'
      ? own.variables[0]
      : left?.kind === 'expectation'
        ? freeSymbols(left).find(({ name }) => !taken.has(name.stem))
        : undefined;
  const variable: Expr = named ?? symbol(letter(unused(['X', 'Y', 'Z', 'T', 'U', 'W'], taken)));
  const stem = unused(
    kind === 'pgf' ? ['G', 'P', 'F', 'H'] : kind === 'mgf' ? ['M', 'F', 'H'] : ['F', 'H', 'L'],
    taken,
  );
  const head = (
    left?.kind === 'call' ? left : { ...call(letter(stem), symbol(findVariable(free, kind, span))), span }
  ) as ExprOf<'call'>;
  const formula: Formula =
    printed && left === head ? printed : { ...fragment, members: [head, body], relations: ['='], unread: [] };
  const statements: Statement[] = [
    { kind: 'transform', type: kind, head, variables: [variable], implied: false, span, conditions: [] },
    { kind: 'given', formula, span, conditions: [] },
    ...read.statements.filter((statement) => statement !== own && statement !== given),
  ];
  const notes: Note[] = read.notes.filter((note) => !own || note.span !== own.span);
  if (type === undefined && inZ) notes.push({ message: 'the formula is in z, and is taken as a PGF', span });
  const quantities = Array.from({ length: options.order }, (_, at) => ({
    ...expectation(pow(variable, at + 1)),
    span,
  }));
  return { ...read, statements, notes, quantities, files: [] };
}
