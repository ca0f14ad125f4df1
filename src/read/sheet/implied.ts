/** Transforms that are used as `X^*(s)` or `\tilde X(s)` and never declared. */
import { plainName, symbol } from '../../expr/build.js';
import { typeset } from '../../expr/name.js';
import { keyOf } from '../../expr/same.js';
import type { Note, Span } from '../../expr/span.js';
import { freeSymbols } from '../../expr/substitute.js';
import type { Expr, Name } from '../../expr/tree.js';
import type { Vocabulary } from '../meaning/scope.js';
import type { Statement } from '../statement.js';

export interface Use {
  readonly name: Name;
  readonly variable: Name;
  readonly span: Span;
}

function covers(family: Name, member: Name): boolean {
  return (
    family.stem === member.stem &&
    family.indices.every(
      (index, at) => index.kind !== 'number' || keyOf(index) === keyOf(member.indices[at] ?? index),
    )
  );
}

/** The use with a plain letter for each index that is not a number, a declared one where it can be. */
function asFamily(use: Use, { ranges }: Vocabulary): Use {
  const letters = new Map<string, Expr>();
  const taken = new Set<string>();
  for (const index of use.name.indices.filter(({ kind }) => kind !== 'number')) {
    const own = freeSymbols(index).map(({ name }) => name);
    const declared = [...ranges.keys()].map((letter) => plainName(letter));
    const choices = [...own.filter(({ stem }) => ranges.has(stem)), ...declared, ...own].filter(
      ({ stem }) => !taken.has(stem),
    );
    const [letter] = choices;
    if (!letter || letters.has(keyOf(index))) continue;
    taken.add(letter.stem);
    letters.set(keyOf(index), symbol(letter));
  }
  const general = (name: Name): Name => ({
    ...name,
    indices: name.indices.map((index) => letters.get(keyOf(index)) ?? index),
  });
  return { ...use, name: general(use.name), variable: general(use.variable) };
}

const MAX_SEPARATE_NOTES = 4;

function notesOn(implied: readonly Use[]): Note[] {
  const show = (name: Name) => typeset(name, name.indices.map(keyOf));
  const notes = implied.map(({ name, variable, span }) => ({
    message: `${show(name)} is not declared, and is taken as the LST of ${show(variable)}`,
    span,
  }));
  const [first] = notes;
  if (!first || notes.length <= MAX_SEPARATE_NOTES) return notes;
  return [
    {
      ...first,
      message: `${first.message}; likewise ${implied
        .slice(1)
        .map(({ name }) => show(name))
        .join(', ')}`,
    },
  ];
}

export function impliedTransforms(
  uses: readonly Use[],
  statements: readonly Statement[],
  vocabulary: Vocabulary,
): { statements: Statement[]; notes: Note[] } {
  const known = new Map<string, Name[]>();
  const enter = (name: Name) => known.set(name.stem, [...(known.get(name.stem) ?? []), name]);
  for (const statement of statements) if (statement.kind === 'transform') enter(statement.head.name);
  const literals = ({ name }: Use) => name.indices.filter(({ kind }) => kind === 'number').length;
  const implied = uses
    .toSorted((a, b) => literals(a) - literals(b))
    .flatMap((use) => {
      if (known.get(use.name.stem)?.some((family) => covers(family, use.name))) return [];
      const family = asFamily(use, vocabulary);
      enter(family.name);
      return [family];
    });

  return {
    statements: implied.map(({ name, variable, span }) => ({
      kind: 'transform',
      type: 'lst',
      head: { kind: 'call', name, args: [symbol(plainName('s'))], span },
      variables: [{ ...symbol(variable), span }],
      implied: true,
      span,
      conditions: [],
    })),
    notes: notesOn(implied),
  };
}
