import { InputError, OutOfReach } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import { substitute } from '../../expr/substitute.js';
import type { Expr, Name } from '../../expr/tree.js';
import type { TransformType } from '../../read/statement.js';

import { member, mention } from '../member.js';
import { originOf } from '../origin.js';
import { transformName } from '../rules/heads.js';
import type { Declaration, DistributionMeaning, FunctionMeaning, Rule } from '../rules/rule.js';
import type { Func, Law, Member, Term } from '../term.js';
import { namedDistribution, type NamedDistribution } from './distributions.js';
import type { Declared } from './functions.js';
import { definedTwice, type Match } from './indices.js';
import type { Lowering } from './lowering.js';
import { inherited, keyOfScope, type Scope } from './scope.js';

/** What fixes the distribution of a variable. */
type Origin =
  | { readonly kind: 'named'; readonly match: Match<DistributionMeaning> }
  | {
      readonly kind: 'transform';
      readonly declared: Declared;
      readonly match: Match<FunctionMeaning> | undefined;
    }
  | { readonly kind: 'undeclared' };

/** A transform of some variables, and the place of each among its arguments. */
export interface Joint {
  readonly transform: Func;
  readonly type: TransformType;
  readonly places: readonly number[];
}

/** Finds the distributions of random variables. */
export class Laws {
  private readonly made = new Map<string, Law>();
  private readonly named = new Map<Law, NamedDistribution & { readonly rule: Rule<unknown> }>();
  private readonly converted = new Map<string, Func>();

  constructor(private readonly lowering: Lowering) {}

  of(variable: Member, from: Scope, span?: Span): Law {
    const scope = inherited(from, this.lowering.usage.lettersOf(variable.name));
    const key = `${variable.key} ${keyOfScope(scope)}`;
    let law = this.made.get(key);
    if (!law) this.made.set(key, (law = this.create(variable, scope, span)));
    return law;
  }

  /** The named distribution that a law has, with the rule that gave it. */
  distributionOf(law: Law): (NamedDistribution & { readonly rule: Rule<unknown> }) | undefined {
    return this.named.get(law);
  }

  joint(variables: readonly Member[], scope: Scope, span: Span | undefined): Joint {
    const [first] = variables;
    if (first && variables.length === 1) return { ...this.of(first, scope, span), places: [0] };
    for (const variable of variables.toReversed()) {
      for (const declared of this.declarationsOf(variable, scope)) {
        const places = variables.map(({ key }) => declared.variables.findIndex((each) => each.key === key));
        if (!places.includes(-1)) return this.jointOf(declared, places);
      }
    }
    const names = variables.map(mention).join(' and ');
    throw new OutOfReach(
      `no joint transform of ${names} is declared, and independence is never taken for granted`,
      span,
    );
  }

  /** Whether the rule of a declared function is what fixes its variables, and not one that outranks it. */
  isDefinedBy({ variables, scope }: Declared, { rule }: Match<FunctionMeaning>): boolean {
    const [variable] = variables;
    if (!variable || variables.length > 1) return true;
    const origin = this.originOf(variable, scope);
    return origin.kind === 'transform' && (origin.match?.rule.level ?? -1) <= rule.level;
  }

  /** A declared transform that has no rule of its own in force. */
  transformFor({ declaration: { type, statement }, named, variables, scope }: Declared): Func {
    const { terms, moments } = this.lowering;
    const parameters = variables.map(() => terms.privateVariable(type === 'pgf' ? 'z' : 's'));
    const head = { ...named, parameters, transform: { type, variables }, span: statement.span };
    const [variable] = variables;
    const origin = variable && variables.length === 1 ? this.originOf(variable, scope) : undefined;
    if (!variable || !origin || (origin.kind === 'transform' && origin.declared.named.key === named.key)) {
      return terms.func(head, () => moments.general(variables, type, scope));
    }
    return terms.func(head, () => {
      const { transform, type: own } = this.of(variable, scope, statement.span);
      return { kind: 'explicit', body: terms.apply(this.as(type, transform, own), parameters) };
    });
  }

  /** The transform of the wanted type, from one of its `own` type: z = e^{-s} and t = -s. */
  as(wanted: TransformType, transform: Func, own: TransformType): Func {
    if (wanted === own) return transform;
    const { terms } = this.lowering;
    const key = `${wanted} ${transform.id}`;
    let fn = this.converted.get(key);
    if (!fn) {
      const parameters = transform.parameters.map(() => terms.privateVariable('s'));
      const args = parameters.map((x) => {
        const t = wanted === 'pgf' ? terms.builtin('log', [x]) : wanted === 'lst' ? terms.neg(x) : x;
        return own === 'pgf' ? terms.builtin('exp', [t]) : own === 'lst' ? terms.neg(t) : t;
      });
      this.converted.set(key, (fn = terms.lambda(parameters, terms.apply(transform, args), transform.span)));
    }
    return fn;
  }

  /** The declared transforms that have `variable` among theirs; typed ones first. */
  declarationsOf(variable: Member, outer: Scope): Declared[] {
    const { indices, rules } = this.lowering;
    const found = rules.byVariable.of(variable.name).flatMap((declaration) =>
      declaration.variables.toReversed().flatMap((pattern): Declared[] => {
        const scope = this.matchVariable(pattern, variable, outer);
        if (!scope) return [];
        const named = indices.memberOf(declaration.head.name, scope);
        const variables = indices.membersOf(declaration.variables, scope);
        return variables.some(({ key }) => key === variable.key)
          ? [{ declaration, named, variables, scope }]
          : [];
      }),
    );
    const rank = ({ variables, implied }: Declaration): number =>
      2 * +(variables.length > 1 || variables[0]?.kind === 'spread') + +implied;
    return found.sort((a, b) => rank(a.declaration) - rank(b.declaration));
  }

  private matchVariable(pattern: Expr, variable: Member, outer: Scope): Scope | undefined {
    const { indices } = this.lowering;
    if (pattern.kind === 'symbol') return indices.match(pattern.name, variable, outer);
    if (pattern.kind !== 'spread' || pattern.body.kind !== 'symbol') return undefined;
    // In ω_{k-P+1}, …, ω_k the variable is taken as the last; in X_{i,1}, …, X_{i,P} as any.
    const last = substitute(pattern.body, pattern.index, pattern.to);
    const asLast = last.kind === 'symbol' ? indices.match(last.name, variable, outer) : undefined;
    return asLast ?? indices.match(pattern.body.name, variable, outer);
  }

  private originOf(variable: Member, scope: Scope): Origin {
    const { indices, rules, functions } = this.lowering;
    const transforms = this.declarationsOf(variable, scope).map((declared) => ({
      declared,
      match: functions.ruleFor(declared.named, declared.scope),
    }));
    const level = (match: Match<unknown> | undefined): number => match?.rule.level ?? -1;
    const best = transforms.reduce<(typeof transforms)[number] | undefined>(
      (a, b) => (a && level(a.match) >= level(b.match) ? a : b),
      undefined,
    );
    const byName = indices.best(rules.distributions.of(variable.name), variable, scope);
    const constant = this.constantAsLaw(variable, scope);
    if (byName && constant && level(byName) === level(constant))
      throw definedTwice(variable, byName.rule, constant.rule);
    const named = level(constant) > level(byName) ? constant : byName;
    if (named && best?.match && level(named) === level(best.match) && best.declared.variables.length === 1) {
      throw definedTwice(variable, best.match.rule, named.rule);
    }
    if (named && level(named) >= level(best?.match)) return { kind: 'named', match: named };
    return best ? { kind: 'transform', ...best } : { kind: 'undeclared' };
  }

  /** `given C = 5` makes a random variable constant. */
  private constantAsLaw(variable: Member, scope: Scope): Match<DistributionMeaning> | undefined {
    const match = this.lowering.constants.ruleFor(variable, scope);
    if (match?.rule.meaning.kind !== 'value') return undefined;
    const { body } = match.rule.meaning;
    if (this.lowering.usage.isRandom(body)) {
      throw new InputError(
        `${mention(variable)} is given in terms of other variables: give its transform instead`,
        match.rule.statement.span,
      );
    }
    return {
      ...match,
      rule: { ...match.rule, meaning: { family: 'deterministic', args: new Map([['value', body]]) } },
    };
  }

  private jointOf({ named, scope, declaration }: Declared, places: readonly number[]): Joint {
    return { transform: this.lowering.functions.of(named, scope), type: declaration.type, places };
  }

  private create(variable: Member, scope: Scope, span: Span | undefined): Law {
    const { terms, moments } = this.lowering;
    const origin = this.originOf(variable, scope);
    const parameter = terms.privateVariable('s');
    const head = (type: TransformType, at: Span | undefined) => ({
      ...member(transformName(type, [variable.name] satisfies Name[]), variable.indices),
      parameters: [parameter],
      transform: { type, variables: [variable] },
      span: at,
    });
    if (origin.kind === 'undeclared') {
      const transform = terms.func(head('lst', span), () => moments.general([variable], 'lst', scope));
      return { ...variable, type: 'lst', transform };
    }
    if (origin.kind === 'named') {
      const { rule } = origin.match;
      const counts = this.declarationsOf(variable, scope).some(
        ({ declaration }) => declaration.type === 'pgf',
      );
      const named = namedDistribution(this.lowering, origin.match, parameter, counts);
      const transform = terms.func(head(named.type, rule.statement.span), () => ({
        kind: 'explicit',
        body: named.body,
      }));
      const law = { ...variable, type: named.type, transform, distribution: named.distribution };
      this.named.set(law, { ...named, rule });
      return law;
    }
    const { transform, type } = this.jointOf(origin.declared, []);
    if (transform.parameters.length === 1) return { ...variable, type, transform };
    const args = origin.declared.variables.map(({ key }): Term =>
      key === variable.key ? parameter : terms.number(originOf(type)),
    );
    const marginal = terms.func(head(type, transform.span), () => ({
      kind: 'explicit',
      body: terms.apply(transform, args),
    }));
    return { ...variable, type, transform: marginal };
  }
}
