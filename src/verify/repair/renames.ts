/** Edits of names: their indices, their decorations, and one symbol for another. */
import { add, neg, number, pow, symbol } from '../../expr/build.js';
import { keyOf } from '../../expr/same.js';
import type { Expr, Name } from '../../expr/tree.js';
import { type Edit, replacing } from './edits.js';
import { wholeNumber } from './screen.js';
import type { Site } from './sites.js';
import { letterOf, type Stock } from './stock.js';

/** `p - 1` shifted by 1 is `p`. */
function shifted(index: Expr, by: number): Expr | undefined {
  const terms = index.kind === 'add' ? index.terms : [index];
  const constant = terms.reduce((sum, term) => sum + (wholeNumber(term) ?? 0), by);
  const letters = terms.filter((term) => wholeNumber(term) === undefined);
  if (letters.length === 0) return constant < 0 ? undefined : number(constant);
  return add(
    ...letters,
    ...(constant === 0 ? [] : [constant < 0 ? neg(number(-constant)) : number(constant)]),
  );
}

function indexEdits(site: Site, stock: Stock): Edit[] {
  const { node, parent } = site;
  if (site.role !== 'index' || !parent) return [];
  const isWhole = parent.role !== 'index';
  const isOrder =
    'name' in parent.node &&
    (/__.*#$/.test(parent.node.name.stem)
      ? parent.children.at(-1) === site
      : 'order' in parent.node && parent.node.order === node);
  const slip = isOrder ? 'order of a moment' : 'index';
  const shifts = isWhole
    ? [1, -1, 2, -2].map((by) => [shifted(node, by), Math.abs(by) === 1 ? 1 : 1.3] as const)
    : [];
  const sizes = [...stock.model.usage.sizes.values()].map(({ name }) => symbol(name));
  const isLetter = node.kind === 'symbol' || (isWhole && !isOrder);
  const others = isLetter ? [...stock.lettersAt(site), ...sizes, ...(isWhole ? [number(1)] : [])] : [];
  const flips =
    parent.node.kind === 'add' && wholeNumber(node) === undefined
      ? [node.kind === 'neg' ? node.operand : neg(node)]
      : [];
  const choices = [
    ...shifts,
    ...others.map((other) => [other, 1.25] as const),
    ...flips.map((other) => [other, 1.1] as const),
  ];
  const seen = new Set([keyOf(node)]);
  return choices.flatMap(([by, cost]) => {
    if (!by || seen.has(keyOf(by))) return [];
    seen.add(keyOf(by));
    const family = isWhole
      ? `${keyOf(parent.node)} ${parent.children.indexOf(site)} ${keyOf(by)}`
      : undefined;
    const edit = replacing(site, by, slip, cost);
    return [
      {
        ...edit,
        ...(family && { family }),
        ...(flips.includes(by) && { write: (pen) => pen.flip(site) }),
      } satisfies Edit,
    ];
  });
}

/** The ways to fill the holes of another name from the indices that this one has. */
function fillings(
  own: readonly Expr[],
  { stem, indices }: Name,
  letters: readonly Expr[],
): (readonly Expr[])[] {
  const more = indices.length - own.length;
  if (more === 0) return [own];
  if (more === -1) return own.length === 1 ? [[]] : [own.slice(1), own.slice(0, -1)];
  if (more !== 1) return [];
  const orders =
    /__.*#$/.test(stem) || letters.length === 0 ? [1, 2, 3].map((order) => [...own, number(order)]) : [];
  return [...orders, ...letters.map((letter) => [letter, ...own])];
}

/** With `near`, the other decorations of the letter and the formula's own symbols; without, the rest. */
function symbolEdits(site: Site, stock: Stock, near: boolean): Edit[] {
  const { node, role } = site;
  if ((node.kind !== 'symbol' && node.kind !== 'call') || role === 'index') return [];
  const kind =
    node.kind === 'call'
      ? 'function'
      : role === 'random' && stock.model.usage.isVariable(node.name)
        ? 'variable'
        : 'constant';
  const isStranger = !stock.names.some(({ name }) => name.stem === node.name.stem);
  return stock.names.flatMap((known) => {
    const { name } = known;
    const isKin = letterOf(name) === letterOf(node.name);
    const fits = known.kind === kind || (isStranger && role === 'random' && known.kind === 'variable');
    if (!fits || name.stem === node.name.stem || near !== (isKin || stock.own.has(name.stem))) return [];
    const keepsIndices = name.indices.length === node.name.indices.length;
    if (!isKin && !keepsIndices) return [];
    const cost = (isKin ? 1.1 : near ? 1.6 : 2.2) + (keepsIndices ? 0 : 0.1) - (isStranger ? 0.3 : 0);
    return fillings(node.name.indices, name, stock.lettersAt(site)).map((indices, way): Edit => {
      const renamed = { ...name, indices };
      const edit = replacing(site, { ...node, name: renamed, span: undefined }, 'symbol', cost);
      return { ...edit, family: `${node.name.stem} ${name.stem} ${way}` };
    });
  });
}

/** g² for g⁽²⁾ or b₂, and the other way round. */
function orderEdits(site: Site, stock: Stock): Edit[] {
  const { node, role } = site;
  if (role !== 'value') return [];
  const kin = (name: Name, holes: number) =>
    stock.names.filter(
      (known) =>
        known.kind === 'constant' &&
        letterOf(known.name) === letterOf(name) &&
        known.name.indices.length === holes,
    );
  if (node.kind === 'pow' && node.base.kind === 'symbol' && wholeNumber(node.exponent) !== undefined) {
    const { indices } = node.base.name;
    return kin(node.base.name, indices.length + 1).map(({ name }) =>
      replacing(site, symbol({ ...name, indices: [...indices, node.exponent] }), 'order of a moment', 1),
    );
  }
  const order = node.kind === 'symbol' ? node.name.indices.at(-1) : undefined;
  if (node.kind !== 'symbol' || !order || (wholeNumber(order) ?? 0) < 2) return [];
  const indices = node.name.indices.slice(0, -1);
  return kin(node.name, indices.length).map(({ name }) =>
    replacing(site, pow(symbol({ ...name, indices }), order), 'order of a moment', 1.05),
  );
}

/** Another of the formula's own quantities, such as E[S] for λ. */
function swapEdits(site: Site, stock: Stock): Edit[] {
  const { node, role } = site;
  if (role !== 'value' || (node.kind !== 'symbol' && node.kind !== 'expectation')) return [];
  const others = stock
    .factorsAt(site)
    .filter((other) => other.kind === 'symbol' || other.kind === 'expectation');
  return others
    .filter((other) => keyOf(other) !== keyOf(node))
    .map((other) => replacing(site, other, 'symbol', 2));
}

export function commonRenames(site: Site, stock: Stock): Edit[] {
  return [...indexEdits(site, stock), ...symbolEdits(site, stock, true), ...orderEdits(site, stock)];
}

export function rareRenames(site: Site, stock: Stock): Edit[] {
  return [...symbolEdits(site, stock, false), ...swapEdits(site, stock)];
}
