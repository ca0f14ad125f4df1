import { diffArrays } from 'diff';
import { type Box, boxesOf, boxWidth } from '../boxes.js';

/** The same stretch of two formulas. */
type Pair = readonly [before: string, after: string];

/** An underlined formula cannot be broken, so one wider than this many ems is only coloured. */
const WIDEST_UNDERLINED = 12;

function textOf({ text, spaced }: Box): string {
  return spaced ? ` ${text}` : text;
}

function marked(box: Box, colour: string): string {
  const underlined = boxWidth(box) > WIDEST_UNDERLINED ? box.text : `\\underline{${box.text}}`;
  const spacing =
    box.kind === 'relation' ? '\\mathrel' : box.kind === 'sign' || box.kind === 'times' ? '\\mathbin' : '';
  const coloured = `\\textcolor{${colour}}{${underlined}}`;
  return `${box.spaced ? ' ' : ''}${spacing ? `${spacing}{${coloured}}` : coloured}`;
}

function joined(pairs: readonly (Pair | string)[]): Pair {
  const side = (at: 0 | 1) => pairs.map((pair) => (typeof pair === 'string' ? pair : pair[at])).join('');
  return [side(0), side(1)];
}

/** What two boxes must share to be marked inside. Undefined for a symbol, which is marked whole with its indices. */
function shapeOf(box: Box): string | undefined {
  if (box.scripts.includes("'")) return undefined;
  switch (box.kind) {
    case 'fraction':
      return box.token;
    case 'bracket':
      return box.right === '' ? undefined : box.left + box.right;
    case 'group':
      return box.command === '' || box.command === '\\sqrt' ? `${box.command}{}` : undefined;
    case 'glyph':
      return /^(?:e|\\sum|\\prod|\\int|\\lim)$/.test(box.token) ? box.token : undefined;
    default:
      return undefined;
  }
}

function compareNuclei(before: Box, after: Box): Pair {
  if (before.kind === 'fraction' && after.kind === 'fraction')
    return joined([
      `${before.token}{`,
      compare(before.over, after.over),
      '}{',
      compare(before.under, after.under),
      '}',
    ]);
  if (before.kind === 'bracket' && after.kind === 'bracket') {
    const sized = (command: string, bracket: string): Pair => [
      (before.sized ? command : '') + bracket,
      (after.sized ? command : '') + bracket,
    ];
    return joined([
      sized('\\left', `${before.left} `),
      compare(before.inside, after.inside),
      sized('\\right', before.right),
    ]);
  }
  if (before.kind === 'group' && after.kind === 'group')
    return joined([`${before.command}{`, compare(before.inside, after.inside), '}']);
  return joined([shapeOf(before) ?? '']);
}

function compareAlike(before: Box, after: Box): Pair {
  const script = (sign: string, [first, second]: Pair): Pair => [
    first && `${sign}{${first}}`,
    second && `${sign}{${second}}`,
  ];
  return joined([
    [before.spaced ? ' ' : '', after.spaced ? ' ' : ''],
    compareNuclei(before, after),
    script('_', compare(before.below, after.below)),
    script('^', compare(before.above, after.above)),
  ]);
}

/** Walks two rows: `matched` takes boxes that `match`, and `differing` the stretches between those. */
function align(
  before: readonly Box[],
  after: readonly Box[],
  match: (a: Box, b: Box) => boolean,
  matched: (a: Box, b: Box) => Pair,
  differing: (removed: readonly Box[], added: readonly Box[]) => Pair,
): Pair {
  const pairs: Pair[] = [];
  let [left, right, leftDone, rightDone] = [0, 0, 0, 0];
  for (const { added, removed, count } of diffArrays([...before], [...after], { comparator: match })) {
    if (!added && !removed) {
      pairs.push(differing(before.slice(leftDone, left), after.slice(rightDone, right)));
      before
        .slice(left, left + count)
        .forEach((box, at) => pairs.push(matched(box, after[right + at] ?? box)));
      [leftDone, rightDone] = [left + count, right + count];
    }
    if (!added) left += count;
    if (!removed) right += count;
  }
  return joined([...pairs, differing(before.slice(leftDone), after.slice(rightDone))]);
}

/** Equal boxes are matched first; between those, constructs of the same shape; the rest is marked. */
function compare(before: readonly Box[], after: readonly Box[]): Pair {
  const markAll = (removed: readonly Box[], added: readonly Box[]): Pair => [
    removed.map((box) => marked(box, 'red')).join(''),
    added.map((box) => marked(box, 'teal')).join(''),
  ];
  const alike = (a: Box, b: Box) => shapeOf(a) !== undefined && shapeOf(a) === shapeOf(b);
  // Of two equal factors, the diff would otherwise match the first with the one that did not change.
  let common = 0;
  while (common < before.length && before.at(-1 - common)?.text === after.at(-1 - common)?.text) common++;
  const [left, right] = [before.length - common, after.length - common];
  const start = align(
    before.slice(0, left),
    after.slice(0, right),
    (a, b) => a.text === b.text,
    (a, b) => [textOf(a), textOf(b)],
    (removed, added) => align(removed, added, alike, compareAlike, markAll),
  );
  return joined([start, [before.slice(left).map(textOf).join(''), after.slice(right).map(textOf).join('')]]);
}

/** Two formulas with what differs marked: red in the first and teal in the second, and underlined for print. */
export function markChange(before: string, after: string): Pair {
  return compare(boxesOf(before), boxesOf(after));
}
