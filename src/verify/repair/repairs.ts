/** Small edits that make a failing claim hold: screened in the prime field, then proved as they are written. */
import { LimitError } from '../../algebra/errors.js';
import { keyOf } from '../../expr/same.js';
import type { Expr } from '../../expr/tree.js';
import type { Model } from '../../model/model.js';
import type { Formula } from '../../read/statement.js';
import { decide } from '../decide.js';
import type { Assertion, Link } from '../outcome.js';
import { mendDecimal } from './decimals.js';
import { commonEdits, type Edit, rareEdits } from './edits.js';
import { Pen } from './pen.js';
import { commonRenames, rareRenames } from './renames.js';
import { FormalScreen, type Patience, type Screen, unlessUndefined } from './screen.js';
import { type Fault, type Screens, screeningsOf } from './screenings.js';
import { type Candidate, Search } from './search.js';
import { altered, isArithmetic, isInsideFunction, rootsOf, type Site, sitesIn } from './sites.js';
import { Stock } from './stock.js';
import { type Mended, Wording } from './wording.js';

const OFFERED = 3;
/** A repair that is this much less likely than the best would only distract. */
const MAX_EXTRA_COST = 1;
const MAX_PROOFS = 12;
const MAX_SITES = 3_000;
const SLOW_BATCH = 40;
const MAX_QUICK_IN_SUMS = 250;
const SECONDS_FOR_PROOF = 20;

type Round = () => void;

function costOf(edits: Candidate): number {
  const [first] = edits;
  const isRepeated =
    edits.length > 1 && edits.every(({ family }) => family !== undefined && family === first?.family);
  // The left side says what the claim is about, and is the less likely to be wrong.
  const costs = edits.map(({ cost, site }) => cost + (site.member === 0 ? 0.25 : 0));
  return isRepeated ? Math.max(...costs) + 0.3 : costs.reduce((a, b) => a + b, 0);
}

function byCost<T extends Edit>(edits: readonly T[]): T[] {
  return edits.toSorted((a, b) => a.cost - b.cost);
}

/** The same edit wherever its symbol stands. */
function repeated(edits: readonly Edit[]): Candidate[] {
  const families = new Map<string, Edit[]>();
  for (const edit of edits)
    if (edit.family) families.set(edit.family, [...(families.get(edit.family) ?? []), edit]);
  const inMember = (family: Edit[]) =>
    [...new Set(family.map(({ site }) => site.member))].map((member) =>
      family.filter(({ site }) => site.member === member),
    );
  return [...families.values()]
    .flatMap((family) => (inMember(family).length > 1 ? [family, ...inMember(family)] : [family]))
    .filter(({ length }) => length > 1);
}

class Repairer {
  private readonly roots: readonly Site[];
  private readonly stock: Stock;
  private readonly pen: Pen;
  private readonly tried = new Set<string>();
  private readonly common = new Map<Site, Edit[]>();
  private proofs = 0;
  readonly found: (Mended & { readonly cost: number })[] = [];

  constructor(
    private readonly fault: Fault,
    print: (expr: Expr) => string,
  ) {
    const { members } = fault.formula;
    this.roots = rootsOf(members);
    this.stock = new Stock(fault.model, members, this.roots.flatMap(sitesIn));
    this.pen = new Pen(fault.formula, print);
  }

  /** The rounds of a search, the likelier edits first. The first screen is one on which the claim fails. */
  rounds(screens: Screens, patience: Patience): Round[] {
    const [screen] = screens;
    const { formula, assertion } = this.fault;
    const failing = assertion.links.filter((link) => !screen.satisfies(formula.members, link));
    const sides = failing[0] && this.sidesOf(failing[0]);
    const sites = sides?.flatMap(sitesIn).filter(({ node }) => node.span) ?? [];
    if (!sides || sites.length > MAX_SITES) return [];
    const search = new Search(screen, sides);
    const wording = new Wording(formula, this.roots, this.pen, screen);
    const settle = (find: () => Candidate[]): void => {
      if (this.found.length > 0) return;
      screen.patience = patience;
      const candidates = find().filter((edits) =>
        failing.every((link) => screen.satisfies(this.membersWith(edits), link)),
      );
      screen.patience = undefined;
      this.prove(candidates, screens, wording);
    };
    const common = byCost(sites.flatMap((site) => this.commonAt(site)));
    const outside = common.filter(({ site }) => screen.isPointwise && !isInsideFunction(site));
    const inSums = outside.filter(({ site }) => site.binders.length > 0);
    const deferred = new Set(inSums.length > MAX_QUICK_IN_SUMS ? inSums : []);
    // Each of these is a sum, a series or an integral to work out, so what is found early does not wait for the rest.
    const inBatches = (slow: readonly Edit[]): void => {
      for (let at = 0; at < slow.length; at += SLOW_BATCH)
        settle(() => search.singles(slow.slice(at, at + SLOW_BATCH)));
    };
    let partial: Candidate[] = [];
    const commonRound = (): void => {
      const quick = outside.filter((edit) => !deferred.has(edit));
      settle(() => [...(partial = [...search.singles(quick), ...search.solved([])]), ...repeated(outside)]);
      inBatches([...deferred]);
      if (screen.isPointwise) settle(() => search.solved(this.stock.wide()));
      inBatches(common.filter(({ site }) => !screen.isPointwise || isInsideFunction(site)));
      if (screen.isPointwise && outside.length < common.length) settle(() => repeated(common));
    };
    const rareRound = (): void => {
      const rare = byCost(
        sites.flatMap((site) => [
          ...rareRenames(site, this.stock),
          ...(search.targets.has(site) ? [] : rareEdits(site, this.stock)),
        ]),
      );
      settle(() => [...search.singles(rare), ...repeated(rare)]);
    };
    const pairRound = () =>
      settle(() => [...search.pairs(), ...this.inOtherMembers(partial, screen), ...this.everywhere(common)]);
    return screen.isPointwise ? [commonRound, rareRound, pairRound] : [commonRound];
  }

  private commonAt(site: Site): Edit[] {
    let edits = this.common.get(site);
    if (!edits)
      this.common.set(site, (edits = [...commonEdits(site, this.stock), ...commonRenames(site, this.stock)]));
    return edits;
  }

  private sidesOf({ left, right }: Link): readonly [Site, Site] | undefined {
    const [a, b] = [this.roots[left], this.roots[right]];
    return a && b && [a, b];
  }

  private membersWith(edits: Candidate): Expr[] {
    return this.roots.map((root) => altered(root, edits));
  }

  /** Where one edit mends the first wrong link of a chain, a second may mend a later member. */
  private inOtherMembers(partial: readonly Candidate[], screen: Screen): Candidate[] {
    return partial.slice(0, OFFERED).flatMap((edits) => {
      const members = this.membersWith(edits);
      const link = this.fault.assertion.links.find((each) => !screen.satisfies(members, each));
      const [known] = rootsOf(members.slice(link?.left, (link?.left ?? 0) + 1));
      const wrong = link && this.roots[link.right];
      if (!known || !wrong) return [];
      const seconds = new Search(screen, [known, wrong]).singles(
        sitesIn(wrong).flatMap((site) => this.commonAt(site)),
      );
      return seconds.map((second) => [...edits, ...second]);
    });
  }

  /** A wrong symbol is often copied down the whole chain. */
  private everywhere(near: readonly Edit[]): Candidate[] {
    const families = new Set(near.map(({ family }) => family));
    const all =
      this.roots.length > 2 ? this.roots.flatMap(sitesIn).flatMap((site) => this.commonAt(site)) : [];
    return repeated(all.filter(({ family }) => families.has(family)));
  }

  /** A claim about a quantity is not mended by an identity of algebra, such as E[W] = ρE[W]/ρ. */
  private isVacuous(edits: Candidate, members: readonly Expr[], { instance }: Screen): boolean {
    const formal = new FormalScreen(instance);
    const isQuantity = (member: Expr | undefined) =>
      member !== undefined && member.kind !== 'number' && !isArithmetic(member);
    return this.fault.assertion.links.some((link) => {
      const sides = [link.left, link.right];
      const isAboutQuantity = sides.some((at) => isQuantity(this.roots[at]?.node) || isQuantity(members[at]));
      const changesBoth = sides.every((at) => edits.some(({ site }) => site.member === at));
      return (
        link.relation === '=' &&
        (isAboutQuantity || changesBoth) &&
        formal.satisfies(members, link) &&
        !formal.satisfies(this.fault.formula.members, link)
      );
    });
  }

  private prove(candidates: readonly Candidate[], screens: Screens, wording: Wording): void {
    const { assertion, model } = this.fault;
    const passes = (members: readonly Expr[]) =>
      screens.every((screen) => assertion.links.every((link) => screen.satisfies(members, link)));
    for (const edits of candidates.toSorted((a, b) => costOf(a) - costOf(b))) {
      const cost = costOf(edits);
      if (
        this.found.length >= OFFERED ||
        this.proofs >= MAX_PROOFS ||
        cost > (this.found[0]?.cost ?? cost) + MAX_EXTRA_COST
      )
        return;
      const members = this.membersWith(edits);
      const mended =
        !this.isVacuous(edits, members, screens[0]) && passes(members) ? wording.of(edits) : undefined;
      const keys = mended?.formula.members.map(keyOf) ?? [];
      if (
        !mended ||
        this.tried.has(keys.join('=')) ||
        assertion.links.some(({ left, right }) => keys[left] === keys[right])
      )
        continue;
      this.tried.add(keys.join('='));
      if (!passes(mended.formula.members)) continue;
      this.proofs++;
      if (holds(mended, assertion, model)) this.found.push({ ...mended, cost });
    }
  }
}

function holds({ formula: { members } }: Mended, assertion: Assertion, model: Model): boolean {
  return (
    unlessUndefined(() => decide({ ...assertion, members }, model, SECONDS_FOR_PROOF))?.verdict === 'holds'
  );
}

/** A round is made on each screening before a rarer one is made on any. */
function searchUntilFound(repairer: Repairer, fault: Fault): void {
  const started: { screens: Screens; patience: Patience; rounds: Round[] }[] = [];
  const run = (round: Round | undefined): void => {
    if (repairer.found.length === 0) round?.();
  };
  for (const screening of screeningsOf(fault)) {
    const screens = repairer.found.length === 0 ? screening() : undefined;
    if (!screens) continue;
    const patience: Patience = { each: 0.2, spare: screens[0].isPointwise ? 0.6 : Infinity };
    const rounds = repairer.rounds(screens, patience);
    started.push({ screens, patience, rounds });
    run(rounds[0]);
  }
  for (const at of [1, 2]) for (const { rounds } of started) run(rounds[at]);
  for (const { screens } of started.filter(({ patience }) => patience.exhausted)) {
    run(() => {
      screens[0].retry();
      repairer.rounds(screens, { each: 1, spare: 3 }).forEach(run);
    });
  }
}

/** A claim that fails in several cases mostly has the same repairs in each. */
const earlier = new WeakMap<Formula, Mended[]>();

/** The best repairs, each of which holds as it is written. `print` writes in the formula's own syntax. */
export function findRepairs(fault: Fault, print: (expr: Expr) => string): Mended[] {
  const { formula, assertion, model, failure } = fault;
  const decimal = mendDecimal(model.sheet, formula, failure);
  if (decimal) return holds(decimal, assertion, model) ? [decimal] : [];
  const known = earlier.get(formula)?.filter((mended) => holds(mended, assertion, model));
  if (known?.length) return known;
  const repairer = new Repairer(fault, print);
  try {
    searchUntilFound(repairer, fault);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
  earlier.set(formula, repairer.found);
  return repairer.found;
}
