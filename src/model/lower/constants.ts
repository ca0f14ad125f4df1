import { LimitError } from '../../algebra/errors.js';
import { symbol } from '../../expr/build.js';
import { InputError, OutOfReach } from '../../expr/errors.js';
import type { Expr, ExprOf, Name } from '../../expr/tree.js';
import { NeedsSizes, Senseless } from '../errors.js';
import { Index, letter } from '../index-form.js';
import { mention } from '../member.js';
import type { ConstantMeaning } from '../rules/rule.js';
import type { Definition, Member, Term } from '../term.js';
import type { Match } from './indices.js';
import { instancesOf } from './instances.js';
import type { Lowering } from './lowering.js';
import { inherited, keyOfScope, withVariable, type Scope } from './scope.js';

const OPENS_BRACKET = /^\s*(\\(left|[Bb]igg?l?))?\(/;

const MAX_DEPTH = 200;
const MAX_SYMBOLIC_RECURSION = 8;

/** Gives symbols their values. */
export class Constants {
  private readonly values = new Map<string, Term>();
  private readonly open: { readonly key: string; readonly named: Member }[] = [];

  constructor(private readonly lowering: Lowering) {}

  valueOf({ name, span }: ExprOf<'symbol'>, scope: Scope): Term {
    const { terms, indices, moments, usage, rules } = this.lowering;
    const index = name.indices.length === 0 ? scope.indices.get(name.stem) : undefined;
    if (index) return terms.index(index);
    const named = indices.memberOf(name, scope);
    const bound = scope.variables.get(named.key);
    if (bound) return bound.term;
    const moment = moments.named(named, scope);
    if (moment) return moments.natural(moment.variable, moment.type, moment.order, scope, span);
    const match = this.ruleFor(named, scope);
    if (match) return this.define(named, match);
    if (usage.isVariable(name)) {
      const isApplied = span && OPENS_BRACKET.test(span.source.text.slice(span.end, span.end + 12));
      const other = isApplied
        ? ` If ${mention(named)}(…) is its transform, declare that with \`pgf\` or \`lst\``
        : '';
      throw new Senseless(
        `${mention(named)} is a random variable, not a number: did you mean E[${mention(named)}]?${other}`,
        span,
      );
    }
    if (/^E_of_.*_given_/.test(name.stem) && !usage.isParameter(name)) {
      throw new OutOfReach('a conditional expectation is only a name: define it with a `given`', span);
    }
    const size = usage.sizes.get(name.stem);
    if (size || rules.indices.has(name.stem))
      return terms.index(Index.of(letter(name, size && Index.of(size.least))));
    return terms.symbol(named, span);
  }

  ruleFor(named: Member, scope: Scope): Match<ConstantMeaning> | undefined {
    const { indices, rules, usage } = this.lowering;
    const candidates = rules.constants.of(named.name);
    return candidates.length > 0
      ? indices.best(candidates, named, inherited(scope, usage.lettersOf(named.name)))
      : undefined;
  }

  isDefined(named: Member, scope: Scope): boolean {
    return (
      this.ruleFor(named, scope) !== undefined || this.lowering.moments.named(named, scope) !== undefined
    );
  }

  define(named: Member, match: Match<ConstantMeaning>): Term {
    const key = `${named.key} ${keyOfScope(match.scope)}`;
    const known = this.values.get(key);
    if (known) return known;
    this.refuseEndless(key, named, match);
    this.open.push({ key, named });
    try {
      const value = this.meaningOf(named, match);
      this.values.set(key, value);
      return value;
    } finally {
      this.open.pop();
    }
  }

  private roots(): Term[] {
    const { lowering } = this;
    return lowering.rules.constants.all().flatMap(({ meaning, pattern, statement }) => {
      const root = symbol(pattern);
      const scopes = meaning.kind === 'root' ? instancesOf(lowering, [root], statement.conditions) : [];
      return scopes.map((scope) => lowering.lower(root, scope));
    });
  }

  private refuseEndless(key: string, named: Member, { rule }: Match<ConstantMeaning>): void {
    const { span } = rule.statement;
    const start = this.open.findIndex((entry) => entry.key === key);
    if (start >= 0) {
      const circle = [...this.open.slice(start).map((entry) => entry.named), named].map(mention).join(' -> ');
      throw new InputError(
        `this definition is circular (${circle}); for a root, use \`solve … in a..b from …\``,
        span,
      );
    }
    const symbolic = named.indices.some(({ value }) => value === undefined);
    if (
      symbolic &&
      this.open.filter((entry) => entry.named.name.stem === named.name.stem).length > MAX_SYMBOLIC_RECURSION
    ) {
      throw new NeedsSizes(`${mention(named)} is defined by recursion on an index that has no value`, span);
    }
    if (this.open.length > MAX_DEPTH) {
      throw new LimitError(
        `the definition of ${mention(named)} is nested deeper than ${MAX_DEPTH}: does its recursion have a start?`,
      );
    }
  }

  private meaningOf(named: Member, { rule, scope }: Match<ConstantMeaning>): Term {
    const { lowering } = this;
    const { terms } = lowering;
    const { meaning, statement } = rule;
    const constant = (define: () => Definition): Term =>
      terms.apply(
        terms.func({ ...named, parameters: [], label: statement.label, span: statement.span }, define),
        [],
        [],
        statement.span,
      );
    const lower = (expr: Expr): Term => lowering.lower(expr, scope);
    const inUnknown = (residual: Expr) => {
      const variable = terms.privateVariable(named.key, named.name.latex);
      return { variable, residual: lowering.lower(residual, withVariable(scope, named.key, variable, true)) };
    };
    switch (meaning.kind) {
      case 'value':
        return lower(meaning.body);
      case 'root':
        return constant(() => ({
          kind: 'root',
          ...inUnknown(meaning.residual),
          from: lower(meaning.from),
          to: lower(meaning.to),
        }));
      case 'disk': {
        const rank = rankOf(named, rule.pattern);
        return constant(() => ({ kind: 'disk', ...inUnknown(meaning.residual), rank }));
      }
      case 'minimum': {
        const { objective, from, to } = meaning.statement;
        const { variable, scope: inner } = lowering.hold(meaning.statement.variable, scope);
        return constant(() => ({
          kind: 'minimum',
          variable,
          objective: lowering.lower(objective, inner),
          from: lower(from),
          to: lower(to),
        }));
      }
      case 'unknown':
        return terms.make(
          {
            kind: 'unknown',
            ...named,
            transforms: () => lowering.functions.dependingOn(named.name),
            roots: () => this.roots(),
          },
          statement.span,
        );
    }
  }
}

function rankOf(root: Member, pattern: Name): number {
  const [index = Index.of(1)] = root.indices.slice(-1);
  if (index.value === undefined)
    throw new NeedsSizes(`the root ${mention(root)} needs a number`, pattern.indices[0]?.span);
  return index.value;
}
