import type { Expr } from '../expr/tree.js';
import { nodesOf } from '../expr/walk.js';
import type { Cases } from '../model/cases.js';
import { Senseless, Singular } from '../model/errors.js';
import { Model } from '../model/model.js';
import { expressionsOf, stemsOf } from '../model/rules/mentions.js';
import type { Formula, Statement, StatementOf } from '../read/statement.js';
import { admit } from './admit.js';
import { bridgingDecimals } from './decimals.js';
import { decide, isProvedIn } from './decide.js';
import { obligationsOf, type Obligation } from './obligations.js';
import { assertionOf, both, type Assertion, type Fails, type Holds, type Outcome } from './outcome.js';

/** The printed form fails, for this reason and with this witness, and its correction holds. */
export interface Confirmed extends Omit<Holds, 'verdict'>, Pick<Fails, 'reason' | 'witness'> {
  readonly verdict: 'erratum';
}

/** The verdict on one statement in one model. */
export interface Finding {
  readonly kind: Obligation['kind'];
  readonly statement: StatementOf<'given' | 'claim' | 'solve'>;
  readonly model: Model;
  readonly outcome: Outcome | Confirmed;
  /** What a failure is of: the statement as printed, or its correction. */
  readonly formula: Formula;
  readonly assertion: Assertion;
  readonly skipped?: Obligation['skipped'];
}

/** One statement to be checked in one model. */
export interface Task {
  readonly label: string;
  run(): Finding[];
}

type Checked = StatementOf<'given' | 'claim' | 'solve'>;

function isChecked(statement: Statement): statement is Checked {
  return statement.kind === 'claim' || statement.kind === 'given' || statement.kind === 'solve';
}

/** Checks the statements of a sheet in its cases. */
export class Checker {
  private readonly admitted = new Set<Model>();
  private readonly outcomes = new Map<Model, Map<readonly Expr[] | Statement, Outcome>>();

  constructor(
    private readonly cases: Cases,
    private readonly seconds: number,
  ) {}

  /** In the order of the sheet. Numbers that break an assumption are refused here, before anything is checked. */
  tasks(): Task[] {
    const { cases } = this;
    for (const names of cases.selected) this.admit(cases.model(names));
    return [...cases.sheet.statements, ...cases.sheet.overrides].filter(isChecked).flatMap((statement) => {
      const applicable = cases.modelsFor(statement.case, expressionsOf(statement));
      const isOrphan =
        applicable.length === 0 &&
        statement.case === undefined &&
        statement.kind === 'claim' &&
        cases.selected.length > 1;
      const models = isOrphan ? [cases.model([])] : applicable;
      return models.map((model) => ({
        label: [statement.label && `@${statement.label}`, ...model.cases].filter(Boolean).join(' '),
        run: () => this.findings(statement, model, model === models[0]),
      }));
    });
  }

  admit(model: Model): void {
    if (!this.admitted.has(model)) model.budget.within(this.seconds, () => admit(model));
    this.admitted.add(model);
  }

  /** What holds outside the cases holds in a case that changes nothing about it. */
  decide({ kind, statement, assertion, formula, skipped = [] }: Obligation, model: Model): Outcome {
    const key = kind === 'normalisation' ? statement : formula.members;
    const known = this.outcomes.get(model)?.get(key);
    if (known) return known;
    const base =
      model.cases.length > 0 && statement.case === undefined
        ? this.outcomes.get(this.cases.model([]))?.get(key)
        : undefined;
    const isInherited =
      base?.verdict === 'holds' &&
      model === this.cases.model(model.cases) &&
      !this.cases.bearsOn(model, assertion.members);
    let outcome = isInherited
      ? base
      : (this.asGeneralIdentity(assertion, model) ?? decide(assertion, model, this.seconds));
    if (kind === 'chain') outcome = asChain(outcome, formula, skipped);
    if (kind === 'normalisation') outcome = asNormalisation(outcome);
    this.outcomes.set(model, (this.outcomes.get(model) ?? new Map<typeof key, Outcome>()).set(key, outcome));
    return outcome;
  }

  /** An identity between transforms is far quicker to prove for general distributions than for named ones. */
  private asGeneralIdentity(assertion: Assertion, model: Model): Outcome | undefined {
    const isIdentity = [...stemsOf(assertion.members)].some((stem) =>
      model.usage.transformVariables.has(stem),
    );
    const general =
      isIdentity && assertion.links.every(({ relation }) => relation === '=') ? model.general : undefined;
    return general && isProvedIn(assertion, general, this.seconds / 4) ? { verdict: 'holds' } : undefined;
  }

  private findings(statement: Checked, model: Model, isFirst: boolean): Finding[] {
    const checked = obligationsOf(statement, model).map((obligation) => ({
      ...obligation,
      statement,
      model,
      outcome: this.decide(obligation, model),
    }));
    checked.forEach(refuseSenselessDefinition);
    const [claim] = checked;
    if (statement.kind === 'claim')
      return claim && statement.correction ? [this.claimErratum(claim)] : checked;
    const faults = checked.filter(({ outcome }) => outcome.verdict !== 'holds');
    if (statement.correction && faults.length === 0)
      return isFirst ? [this.givenErratum(statement, model)] : [];
    // Normalisation is only reported where it is in doubt, and a definition only where a case could change it.
    const isNew = isFirst || this.cases.bearsOn(model, expressionsOf(statement));
    return isNew
      ? checked.filter(({ kind, outcome }) => kind === 'chain' || outcome.verdict !== 'holds')
      : [];
  }

  private claimErratum(corrected: Finding & Obligation & { outcome: Outcome }): Finding {
    const { statement, model, outcome } = corrected;
    if (outcome.verdict !== 'holds')
      return {
        ...corrected,
        outcome: {
          ...outcome,
          reason: `the correction ${outcome.verdict === 'fails' ? 'fails' : 'is undecided'}: ${outcome.reason}`,
        },
      };
    const { formula, conditions, span } = statement;
    const printed = {
      ...corrected,
      formula,
      assertion: bridgingDecimals(assertionOf(formula, conditions, span)),
    };
    const isShared =
      statement.case === undefined &&
      !this.cases.bearsOn(model, [...formula.members, ...corrected.formula.members]);
    let asPrinted = this.decide(printed, isShared ? this.cases.model([]) : model);
    let remark = '';
    const home = asPrinted.verdict === 'holds' ? this.homeOf(statement, model) : undefined;
    if (home) [asPrinted, remark] = [this.decide(printed, home), ', though not for the values given here'];
    if (asPrinted.verdict === 'fails')
      return {
        ...printed,
        outcome: {
          ...outcome,
          verdict: 'erratum',
          reason: `as printed, ${asPrinted.reason}${remark}`,
          witness: asPrinted.witness,
        },
      };
    if (asPrinted.verdict === 'undecided')
      return {
        ...printed,
        outcome: { ...asPrinted, reason: `the printed form is undecided: ${asPrinted.reason}` },
      };
    return {
      ...printed,
      outcome: { verdict: 'fails', reason: 'an erratum is recorded, but the printed form holds' },
    };
  }

  /** The model that a statement was written for, if `model` has values on top of that which could hide a slip. */
  private homeOf(statement: Statement, model: Model, asPrinted?: Statement): Model | undefined {
    const { sheet } = this.cases;
    const own = statement.case === undefined ? [] : [statement.case];
    const names = this.cases.lacks(this.cases.model(own), expressionsOf(statement)) ? model.cases : own;
    if (sheet.overrides.length === 0 && names.length === model.cases.length) return undefined;
    return sheet.overrides.length === 0 && !asPrinted
      ? this.cases.model(names)
      : Model.of({ ...sheet, overrides: [] }, names, model.budget, asPrinted);
  }

  /** Confirmed by anything that holds with the correction and fails without it. */
  private givenErratum(statement: Checked, model: Model): Finding {
    const { sheet, selected } = this.cases;
    const { formula, conditions, span } = statement;
    const finding = {
      kind: 'chain',
      statement,
      model,
      formula,
      assertion: assertionOf(formula, conditions, span),
    } as const;
    const contexts = selected.filter(
      (names) => statement.case === undefined || names.includes(statement.case),
    );
    const pairs = contexts.map(
      (names) => () => [this.cases.model(names), Model.of(sheet, names, model.budget, statement)] as const,
    );
    const home = () => [this.homeOf(statement, model), this.homeOf(statement, model, statement)] as const;
    let doubt: string | undefined;
    for (const pair of [...pairs, home]) {
      const [corrected, printed] = pair();
      if (!corrected || !printed) continue;
      const defined = [
        ...corrected.rules.constants.all(),
        ...corrected.rules.functions.all(),
        ...corrected.rules.moments.all(),
      ].filter((rule) => rule.statement === statement);
      const affected = corrected.statements.filter((other) => {
        const reached =
          other !== statement && isChecked(other) ? corrected.usage.reach(expressionsOf(other)) : undefined;
        return reached && defined.some(({ pattern }) => reached.has(pattern.stem));
      });
      const witnesses = [
        statement,
        ...affected.filter(({ kind }) => kind === 'claim'),
        ...affected.filter(({ kind }) => kind !== 'claim'),
      ];
      for (const obligation of witnesses.flatMap((other) => obligationsOf(other, printed))) {
        const isOwn = obligation.statement === statement;
        if (!isOwn && this.decide(obligation, corrected).verdict !== 'holds') continue;
        const outcome = this.decide(obligation, printed);
        if (outcome.verdict === 'undecided' && !outcome.cause) doubt ??= outcome.reason;
        if (outcome.verdict === 'holds' || (outcome.verdict === 'undecided' && !outcome.cause)) continue;
        const reason = isOwn
          ? `as printed, ${outcome.reason}`
          : `as printed, it breaks ${nameOf(obligation)}: ${outcome.reason}`;
        return {
          ...finding,
          outcome: {
            verdict: 'erratum',
            reason,
            witness: outcome.verdict === 'fails' ? outcome.witness : undefined,
          },
        };
      }
    }
    if (doubt)
      return {
        ...finding,
        outcome: { verdict: 'undecided', reason: `the printed form is undecided: ${doubt}` },
      };
    return {
      ...finding,
      outcome: {
        verdict: 'fails',
        reason:
          'an erratum is recorded, but the printed form breaks nothing: add a claim that only the correction meets',
      },
    };
  }
}

/** A claim that means nothing fails, but a definition that means nothing is a mistake in the sheet. */
function refuseSenselessDefinition({ kind, formula, outcome }: Finding): void {
  const cause = outcome.verdict === 'fails' ? outcome.cause : undefined;
  const place = cause instanceof Senseless && !(cause instanceof Singular) ? cause.span : undefined;
  if (!place) return;
  const isOwn = formula.members
    .flatMap(nodesOf)
    .some(({ span }) => span?.source === place.source && span.start === place.start);
  if (kind === 'normalisation' || !isOwn) throw cause;
}

function nameOf({ statement, kind }: Obligation): string {
  const { label, span } = statement;
  const name = label
    ? `@${label}`
    : `\`${span.source.text.slice(span.start, span.end).replace(/\s+/g, ' ').slice(0, 80)}\``;
  return kind === 'normalisation' ? `the normalisation of ${name}` : name;
}

/** The inner members of a definition may use notation that the model does not have. */
function asChain(outcome: Outcome, { unread: [unread] }: Formula, skipped: readonly Expr[]): Outcome {
  if (skipped.length > 0 && outcome.verdict === 'holds')
    return both(outcome, { verdict: 'holds', scope: 'but for its infinite sums' });
  const isForeign = outcome.verdict === 'fails' && outcome.cause && !(outcome.cause instanceof Singular);
  const own: Outcome = isForeign ? { verdict: 'undecided', reason: outcome.reason } : outcome;
  return unread
    ? both(own, { verdict: 'undecided', reason: `a member of the chain cannot be read: ${unread.message}` })
    : own;
}

function asNormalisation(outcome: Outcome): Outcome {
  if (outcome.verdict === 'undecided' && outcome.cause) return { ...outcome, verdict: 'fails' };
  if (outcome.verdict === 'undecided')
    return {
      ...outcome,
      reason: `whether this transform is 1 at its origin is undecided: ${outcome.reason}`,
    };
  if (outcome.verdict === 'holds') return outcome;

  return {
    ...outcome,
    reason: outcome.cause
      ? `this is no transform: ${outcome.reason}`
      : 'this transform is not 1 at its origin',
  };
}
