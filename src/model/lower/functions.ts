import { LimitError } from '../../algebra/errors.js';
import { InputError } from '../../expr/errors.js';
import type { Span } from '../../expr/span.js';
import type { Expr, ExprOf, Name } from '../../expr/tree.js';
import { calleesOf } from '../dependencies.js';
import { NeedsSizes, Senseless } from '../errors.js';
import { mention } from '../member.js';
import { originOf } from '../origin.js';
import type { Declaration, FunctionMeaning } from '../rules/rule.js';
import type { Definition, Func, Member, Term } from '../term.js';
import { asIndex, type Match } from './indices.js';
import { instancesOf } from './instances.js';
import type { Lowering } from './lowering.js';
import { bindParameters } from './parameters.js';
import { inherited, keyOfScope, withIndices, type Scope } from './scope.js';

const MAX_MEMBERS = 5_000;
const MAX_SYMBOLIC_MEMBERS = 100;

/** A declaration as it applies to one function. */
export interface Declared {
  readonly declaration: Declaration;
  readonly named: Member;
  readonly variables: readonly Member[];
  readonly scope: Scope;
}

/** Makes the functions that calls refer to. */
export class Functions {
  private readonly made = new Map<string, Func>();
  private readonly counts = new Map<string, number>();
  /** The right sides of the `given`s, before it is known whether they are functional equations. */
  private readonly bodies = new Map<Func, () => Term>();
  private readonly dependants = new Map<string, Func[]>();

  constructor(private readonly lowering: Lowering) {}

  call({ name, args, order, span }: ExprOf<'call'>, scope: Scope): Term {
    const { lowering } = this;
    const named = lowering.indices.memberOf(name, scope);
    const fn = this.of(named, scope, span);
    const values = lowering.list(args, scope);
    const { length } = fn.parameters;
    if (values.length !== length) {
      throw new Senseless(
        `${mention(fn)} takes ${length} argument${length === 1 ? '' : 's'}, and has ${values.length} here`,
        span,
      );
    }
    if (order && length !== 1)
      throw new Senseless(`say by which variable ${mention(fn)} is differentiated`, span);
    const sized = order || fn.transform ? undefined : this.atSizes(named, values, scope, span);
    return lowering.terms.apply(sized ?? fn, values, order && [lowering.order(order, scope)], span);
  }

  of(named: Member, from: Scope, span?: Span): Func {
    const scope = inherited(from, this.lowering.usage.lettersOf(named.name));
    const key = `${named.key} ${keyOfScope(scope)}`;
    let fn = this.made.get(key);
    if (!fn) {
      this.count(named, span);
      this.made.set(key, (fn = this.create(named, scope, span)));
    }
    return fn;
  }

  ruleFor(named: Member, scope: Scope): Match<FunctionMeaning> | undefined {
    const { indices, rules, usage } = this.lowering;
    return indices.best(rules.functions.of(named.name), named, inherited(scope, usage.lettersOf(named.name)));
  }

  declared(named: Member, outer: Scope): Declared | undefined {
    const { indices, rules } = this.lowering;
    for (const declaration of rules.declarations.of(named.name).toSorted((a, b) => +a.implied - +b.implied)) {
      const scope = indices.match(declaration.head.name, named, outer);
      if (scope)
        return { declaration, named, scope, variables: indices.membersOf(declaration.variables, scope) };
    }
    return undefined;
  }

  /** The transforms whose definitions can depend on `name`. */
  dependingOn(name: Name): Func[] {
    const { rules, usage, indices } = this.lowering;
    let found = this.dependants.get(name.stem);
    if (!found) {
      const heads = rules.functions
        .all()
        .filter(({ pattern }) => rules.declarations.has(pattern))
        .map(({ pattern, statement }) => ({
          statement,
          head: { kind: 'call', name: pattern, args: [] } as const,
        }))
        .filter(({ head }) => usage.reach([head]).has(name.stem));
      const transforms = heads.flatMap(({ head, statement }) =>
        instancesOf(this.lowering, [head], statement.conditions).map((scope) =>
          this.of(indices.memberOf(head.name, scope), scope),
        ),
      );
      this.dependants.set(name.stem, (found = [...new Set(transforms)]));
    }
    return found;
  }

  /** A function whose parameter ends a sum is made afresh for each index that is put for it. */
  private atSizes(
    named: Member,
    values: readonly Term[],
    from: Scope,
    span: Span | undefined,
  ): Func | undefined {
    const { indices, usage } = this.lowering;
    const match = usage.sizes.size > 0 ? this.ruleFor(named, from) : undefined;
    if (!match || match.rule.meaning.kind === 'solution') return undefined;
    const sizes = indices.membersOf(match.rule.meaning.parameters, match.scope).flatMap(({ key }, at) => {
      const value = values[at];
      const index = value && usage.sizes.has(key) ? asIndex(value) : undefined;
      return index ? [[key, index] as const] : [];
    });
    if (sizes.length === 0) return undefined;
    const scope = withIndices(match.scope, sizes);
    const key = `${named.key} at ${keyOfScope(scope)}`;
    let fn = this.made.get(key);
    if (!fn) {
      this.count({ ...named, indices: sizes.map(([, index]) => index) }, span);
      this.made.set(key, (fn = this.fromRule(named, { ...match, scope }, undefined)));
    }
    return fn;
  }

  private count(named: Member, span: Span | undefined): void {
    const symbolic = named.indices.some(({ value }) => value === undefined);
    const key = `${named.name.stem} ${symbolic}`;
    const count = (this.counts.get(key) ?? 0) + 1;
    this.counts.set(key, count);
    if (symbolic && count > MAX_SYMBOLIC_MEMBERS) {
      throw new NeedsSizes('this function is defined by recursion on an index that has no value', span);
    }
    if (count > MAX_MEMBERS) {
      throw new LimitError(
        `the family of ${mention(named)} has over ${MAX_MEMBERS} members: does its recursion have a start?`,
      );
    }
  }

  private create(named: Member, scope: Scope, span: Span | undefined): Func {
    const { laws } = this.lowering;
    const declared = this.declared(named, scope);
    const match = this.ruleFor(named, scope);
    if (match && (!declared || laws.isDefinedBy(declared, match)))
      return this.fromRule(named, match, declared);
    if (declared) return laws.transformFor(declared);
    throw new Senseless(
      `the function ${mention(named)} is neither defined by a \`given\` nor declared as a transform`,
      span,
    );
  }

  private fromRule(
    named: Member,
    { rule, scope: outer }: Match<FunctionMeaning>,
    declared: Declared | undefined,
  ): Func {
    const { lowering } = this;
    const { terms } = lowering;
    const { meaning, statement } = rule;
    const { parameters, scope, obstacle } = bindParameters(lowering, meaning, outer, statement.span);
    const transform = declared && { type: declared.declaration.type, variables: declared.variables };
    if (transform && transform.variables.length !== parameters.length) {
      throw new InputError(
        `${mention(named)} needs one argument for each of its ${transform.variables.length} variables`,
        statement.span,
      );
    }
    const head = { ...named, parameters, transform, label: statement.label, span: statement.span };
    if (obstacle)
      return terms.func(head, () => {
        throw obstacle;
      });
    const transforms = (): Func[] => this.dependingOn(named.name);
    if (meaning.kind === 'solution') {
      // Its equation holds its parameters, which hides any value given for them: that is the function found there.
      if (parameters.some(({ key }) => scope.variables.get(key)?.held && !outer.variables.has(key)))
        return this.of(named, scope, statement.span);
      return terms.func(head, (self) => ({
        kind: 'implicit',
        transforms,
        residual: lowering.lower(meaning.residual, scope),
        point:
          meaning.point.length > 0 ? this.statedPoint(self, meaning.point, outer) : this.usualPoint(self),
      }));
    }
    let lowered: Term | undefined;
    const body = (): Term => (lowered ??= lowering.lower(meaning.body, scope));
    const fn = terms.func(head, (self) => {
      if (this.isVacuous(body())) return { kind: 'explicit', body: terms.empty };
      if (!this.isRecursive(self)) return { kind: 'explicit', body: body() };
      const residual = terms.sub(terms.apply(self, parameters), body());
      return { kind: 'implicit', residual, transforms, update: body(), point: this.usualPoint(self) };
    });
    this.bodies.set(fn, body);
    return fn;
  }

  /** Whether it is an empty sum, or a function of one: the busy period of the classes above the first, say. */
  private isVacuous(term: Term, through: readonly Func[] = []): boolean {
    if (term.kind !== 'apply') return term === this.lowering.terms.empty;
    const body = through.includes(term.fn) ? undefined : this.bodies.get(term.fn);
    return body !== undefined && this.isVacuous(body(), [...through, term.fn]);
  }

  /** A helper such as u(s) = s + λ − λF(s) stays explicit where a transform on its cycle can be the unknown. */
  private isRecursive(fn: Func): boolean {
    const nothing: Definition = { kind: 'explicit', body: this.lowering.terms.zero };
    const define = (callee: Func): Definition => {
      const body = this.bodies.get(callee);
      if (!body) return callee.definition.kind === 'implicit' ? nothing : callee.definition;
      return callee.transform && !fn.transform ? nothing : { kind: 'explicit', body: body() };
    };
    return calleesOf(fn, define).includes(fn);
  }

  private statedPoint(fn: Func, point: readonly Expr[], scope: Scope): Term[] {
    const values = this.lowering.list(point, scope);
    const [only] = values;
    if (only && values.length === 1) return fn.parameters.map(() => only);
    if (values.length === fn.parameters.length) return values;
    throw new InputError(
      `the point needs one coordinate for each of the ${fn.parameters.length} variables of ${mention(fn)}`,
      fn.span,
    );
  }

  private usualPoint(fn: Func): Term[] {
    return fn.parameters.map(({ name }) => {
      const type = fn.transform?.type ?? this.lowering.usage.transformVariables.get(name.stem);
      if (type) return this.lowering.terms.number(originOf(type));
      throw new InputError(
        `${mention(fn)} is defined in terms of itself: declare it as a transform, or say where to solve it with \`solve … at …\``,
        fn.span,
      );
    });
  }
}
