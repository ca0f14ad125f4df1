import type { Expr } from '../../expr/tree.js';
import { childrenOf, mapChildren } from '../../expr/walk.js';

/** A place in a formula. */
export interface Site {
  readonly node: Expr;
  readonly parent: Site | undefined;
  readonly children: Site[];
  /** Which member of the chain it is in. */
  readonly member: number;
  /** An `exponent` is that of a power, and what is `random` stands under an expectation. */
  readonly role: 'value' | 'index' | 'exponent' | 'random';
  /** The sums and products that it is in the body of. */
  readonly binders: readonly Site[];
}

function roleOf(child: Expr, { node, role }: Site): Site['role'] {
  const isLimit = 'index' in node && child !== node.body;
  const isOrder = 'order' in node && child === node.order;
  if (role === 'index' || isLimit || isOrder || ('name' in node && node.name.indices.includes(child)))
    return 'index';
  if (node.kind === 'pow' && child === node.exponent) return 'exponent';
  if (node.kind === 'expectation' || node.kind === 'statistic' || node.kind === 'probability')
    return 'random';
  return role === 'exponent' ? 'value' : role;
}

/** The site of each member of a chain. */
export function rootsOf(members: readonly Expr[]): Site[] {
  const grow = (site: Site): Site => {
    for (const node of childrenOf(site.node)) {
      const binders =
        'index' in site.node && node === site.node.body ? [...site.binders, site] : site.binders;
      site.children.push(
        grow({ node, parent: site, children: [], member: site.member, role: roleOf(node, site), binders }),
      );
    }
    return site;
  };
  return members.map((node, member) =>
    grow({ node, parent: undefined, children: [], member, role: 'value', binders: [] }),
  );
}

export function sitesIn(site: Site): Site[] {
  return [site, ...site.children.flatMap(sitesIn)];
}

/** From the site itself up to its member. */
export function ancestry(site: Site): Site[] {
  const line = [];
  for (let at: Site | undefined = site; at; at = at.parent) line.push(at);
  return line;
}

/** The parent's node with `node` in the place of `site`. */
export function withChild(parent: Site, site: Site, node: Expr): Expr {
  let at = 0;
  return mapChildren(parent.node, (child) => (parent.children[at++] === site ? node : child));
}

/** Something done at a site. */
export interface Alteration {
  readonly site: Site;
  apply(node: Expr): Expr;
}

/** The node of `root` with the alterations made. What they do not touch stays the same object. */
export function altered(root: Site, alterations: readonly Alteration[]): Expr {
  const touched = new Set(alterations.flatMap(({ site }) => ancestry(site)));
  const visit = (site: Site): Expr => {
    if (!touched.has(site)) return site.node;
    let at = 0;
    const inner = mapChildren(site.node, (child) => {
      const own = site.children[at++];
      return own ? visit(own) : child;
    });
    return alterations.reduce(
      (node, alteration) => (alteration.site === site ? alteration.apply(node) : node),
      inner,
    );
  };
  return visit(root);
}

export function isArithmetic({ kind }: Expr): boolean {
  return ['add', 'neg', 'mul', 'div', 'pow', 'sum', 'product'].includes(kind);
}

/** In an integrand or an argument, where an edit needs the exact algebra. */
export function isInsideFunction({ parent }: Site): boolean {
  return (
    parent !== undefined &&
    ancestry(parent).some(({ node }) =>
      ['integral', 'builtin', 'call', 'derivative', 'at'].includes(node.kind),
    )
  );
}

/** A term of a sum, a side of a fraction, or a whole member: where a factor may have been lost. */
export function isTerm({ node, parent, role }: Site): boolean {
  if (role !== 'value' || node.kind === 'neg') return false;
  return !parent || !['mul', 'pow'].includes(parent.node.kind);
}
