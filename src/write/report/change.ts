import { diffArrays } from 'diff';
import { latexWidth } from '../break.js';

/** A symbol or construct with its scripts: fixed text, and between that the lists that it encloses. */
type Atom = readonly (string | readonly Atom[])[];

const TOKEN =
  /\\(?:left|right)(?![a-zA-Z])\s*(?:\\[a-zA-Z]+|\\.|.)|\\(?:begin|end)\{[^}]*\}|\\[a-zA-Z]+|\\[^]|\d+(?:\.\d+)?|\S/gu;
const WORDS = /^\\(?:text|operatorname|mathrm)/;
const OPERATOR = /^(?:[-+]|\\cdot|\\times)$/;
const RELATION = /^(?:[=<>]|\\(?:le|ge|ne)q?)$/;
/** What must stay at the level of its environment. */
const LAYOUT = /^(?:&|\\\\|\\(?:begin|end)\{.*)$/;

/** An underlined formula cannot be broken, so one wider than this many ems is only coloured. */
const WIDEST_UNDERLINED = 12;

function parse(latex: string): Atom[] {
  const tokens = [...latex.matchAll(TOKEN)];
  let at = 0;
  const peek = () => tokens[at]?.[0] ?? '';
  const take = () => tokens[at++]?.[0] ?? '';
  const isClosing = (token: string) => token === '}' || /^\\right(?![a-zA-Z])/.test(token);

  function list(closing: (token: string) => boolean): Atom[] {
    const atoms: Atom[] = [];
    while (at < tokens.length && !closing(peek())) atoms.push(atom());
    return atoms;
  }

  /** Spaces count in words, so these are kept as typed. */
  function words(): string {
    const start = tokens[at]?.index;
    take();
    list(isClosing);
    return latex.slice(start, tokens[at]?.index) + take();
  }

  function nucleus(): Atom {
    const head = take();
    if (head === '{' || /^\\left(?![a-zA-Z])/.test(head)) return [head, list(isClosing), take()];
    if (WORDS.test(head) && peek() === '{') return [head + words()];
    const parts: Atom[number][] = [head];
    if (head === '\\sqrt' && peek() === '[')
      parts.push(
        take(),
        list((token) => token === ']'),
        take(),
      );
    if (/^\\[bB]igg?[lrm]?$/.test(head)) parts.push(take());
    while (/^\\[a-zA-Z]/.test(head) && !LAYOUT.test(head) && peek() === '{') parts.push(...nucleus());
    return parts;
  }

  function atom(): Atom {
    const parts = [...nucleus()];
    while (/^[_^']$/.test(peek())) {
      const sign = take();
      if (sign === "'") parts.push(sign);
      else parts.push(sign, ...(peek() === '{' ? nucleus() : ['{', [nucleus()], '}']));
    }
    return parts;
  }

  return list(() => false);
}

/** A command needs a space before a letter. */
function join(pieces: readonly string[]): string {
  return pieces.reduce(
    (latex, piece) =>
      /^[a-zA-Z\d]/.test(piece) && /\\[a-zA-Z]+$/.test(latex.slice(-30))
        ? `${latex} ${piece}`
        : latex + piece,
    '',
  );
}

function write(atom: Atom): string {
  return join(atom.map((part) => (typeof part === 'string' ? part : join(part.map(write)))));
}

function marked(atom: Atom, colour: string): string {
  const latex = write(atom);
  if (LAYOUT.test(latex)) return latex;
  const underlined = latexWidth(latex) > WIDEST_UNDERLINED ? latex : `\\underline{${latex}}`;
  const spacing = OPERATOR.test(latex) ? '\\mathbin' : RELATION.test(latex) ? '\\mathrel' : undefined;
  return `\\textcolor{${colour}}{${spacing ? `${spacing}{${underlined}}` : underlined}}`;
}

/** Whether two atoms are one construct, to be marked inside. A symbol with its indices is marked whole. */
function alike(before: Atom, after: Atom): boolean {
  const shape = (atom: Atom) => JSON.stringify(atom.map((part) => (typeof part === 'string' ? part : null)));
  const [head, next] = before;
  const isSymbol =
    typeof head === 'string' &&
    /^\\?[a-zA-Z]+$/.test(head) &&
    !/^(?:e|\\sum|\\prod|\\int)$/.test(head) &&
    /^[_^']$/.test(String(next));
  return !isSymbol && shape(before) === shape(after);
}

function compareAtoms(before: Atom, after: Atom): [string, string] {
  const pairs = before.map((part, at): [string, string] => {
    const other = after[at] ?? [];
    return typeof part === 'string' ? [part, part] : compare(part, typeof other === 'string' ? [] : other);
  });
  return sides(pairs);
}

function sides(pairs: readonly [string, string][]): [string, string] {
  return [join(pairs.map(([before]) => before)), join(pairs.map(([, after]) => after))];
}

/** Equal atoms are matched first; between those, constructs of the same shape; the rest is marked. */
function compare(before: readonly Atom[], after: readonly Atom[], exactly = true): [string, string] {
  const changes = exactly
    ? diffArrays(before.map(write), after.map(write))
    : diffArrays([...before], [...after], { comparator: alike });
  const pairs: [string, string][] = [];
  let [left, right] = [0, 0];
  let [removed, added]: [Atom[], Atom[]] = [[], []];
  const settle = () => {
    if (exactly && removed.length > 0 && added.length > 0) pairs.push(compare(removed, added, false));
    else
      pairs.push([
        join(removed.map((atom) => marked(atom, 'red'))),
        join(added.map((atom) => marked(atom, 'teal'))),
      ]);
    [removed, added] = [[], []];
  };
  for (const change of changes) {
    if (change.removed) removed = removed.concat(before.slice(left, (left += change.count)));
    else if (change.added) added = added.concat(after.slice(right, (right += change.count)));
    else {
      settle();
      for (const atom of before.slice(left, (left += change.count))) {
        const other = after[right++] ?? atom;
        pairs.push(exactly ? [write(atom), write(atom)] : compareAtoms(atom, other));
      }
    }
  }
  settle();
  return sides(pairs);
}

/** Two formulas with what differs marked: red in the first and teal in the second, and underlined for print. */
export function markChange(before: string, after: string): [string, string] {
  return compare(parse(before), parse(after));
}
