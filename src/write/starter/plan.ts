import type { Head, Shape } from './shape.js';

/** What a starter sheet does with one formula. */
export interface Choice {
  readonly keyword: 'given' | 'claim';
  readonly active: boolean;
  /** Why it is left as a comment, or what is left to do. */
  readonly remark?: string | undefined;
  /** The `lst`, `pgf` or `mgf` statement that goes with it. */
  readonly declaration?: string | undefined;
}

interface Transform {
  readonly type: string;
  readonly variable: string;
}

export const IN_PROSE = 'the prose may mean this for a special case';

const BY_ARGUMENT: Readonly<Record<string, string>> = { s: 'lst', theta: 'lst', z: 'pgf', t: 'mgf' };

const VARIABLE = String.raw`([A-Za-z](?:_\{[^{}]*\})?)`;
const ARGUMENT = String.raw`(?:[a-z]|\{\\[a-z]+\})`;
const DEFINITIONS = Object.entries({
  pgf: new RegExp(String.raw`^E\([a-z]\^\{${VARIABLE}\}\)$`),
  lst: new RegExp(String.raw`^E\(e\^\{-${ARGUMENT}${VARIABLE}\}\)$`),
  mgf: new RegExp(String.raw`^E\(e\^\{${ARGUMENT}${VARIABLE}\}\)$`),
});
const MEAN = new RegExp(String.raw`^E\(${VARIABLE}\)$`);
const MEANS = new RegExp(String.raw`E\(${VARIABLE}\)`, 'g');
const SLOPE = /^(-?)(.+)\^\{(?:'|<prime>|\(1\))\}\(([01])\)$/;

/** The transforms that the document declares, as in G(z) = E[z^X], or gives away, as in E[X] = G'(1). */
function declaredTransforms(shapes: readonly Shape[]): Map<string, Transform> {
  const transforms = new Map<string, Transform>();
  for (const { head, members } of shapes) {
    const find = (pattern: RegExp) =>
      ['name' in head ? head.name : '', ...members].map((it) => pattern.exec(it)).find(Boolean) ?? [];
    const [[, variable], [, minus, name, at]] = [find(MEAN), find(SLOPE)];
    if (variable && name && !transforms.has(name))
      transforms.set(name, { type: at === '1' ? 'pgf' : minus ? 'lst' : 'mgf', variable });
    for (const [type, pattern] of DEFINITIONS) {
      const [, variable] = find(pattern);
      if (variable && head.kind === 'function') transforms.set(head.name, { type, variable });
    }
  }
  return transforms;
}

/** A letter that is free in the subscript of a left side, and elsewhere summed from 1 to a capital letter. */
function indicesOf(shapes: readonly Shape[], inUse: readonly Shape[]): string[] {
  const subscripts = inUse.flatMap(({ head }) =>
    'name' in head ? (head.name.match(/_\{[^{}]*\}/g) ?? []) : [],
  );
  const free = new Set(subscripts.flatMap((subscript) => subscript.match(/\b[a-z]\b/g) ?? []));
  const sums = shapes.flatMap(({ members }) => [
    ...members.join().matchAll(/<sum>_\{([a-z])=1\}\^\{([A-Z])\}/g),
  ]);
  const statements = sums
    .filter(
      ([, letter = '', size]) => free.has(letter) && sums.find((sum) => sum[1] === letter)?.[2] === size,
    )
    .flatMap(([, letter, size]) => [`index $${letter}$ in 1..${size}`, `sweep $${size}$ in 1..3`]);
  return statements.length > 0 ? ['', ...new Set(statements)] : [];
}

/** A variable, and the names that its LST has undeclared. */
function formsOf(name: string): string[] {
  return [name, `${name}^{*}`, `\\tilde{${name}}`, `\\widetilde{${name}}`];
}

/** It ends in no infinite sum, no integral and no expectation of an exponential. */
function isClosed({ members }: Shape): boolean {
  return members.length > 0 && !/<inf|<integral|<dots|E\([a-z]\^/.test(members.at(-1) ?? '');
}

/**
 * Transforms become givens, with the definitions that they need; moments of those transforms become claims.
 * Whatever is in doubt stays a comment, since a wrong given would make right claims fail.
 */
export class Plan {
  readonly choices = new Map<Shape, Choice>();
  /** Lines for the top of the sheet: its indices, and the functions that are still to be declared. */
  readonly preamble: readonly string[];
  /** The variables whose moments the document states, and those whose transforms are given. */
  private readonly asked: ReadonlySet<string>;
  /** The variables whose moments occur anywhere. */
  private readonly averaged: ReadonlySet<string>;
  private readonly derived = new Map<string, string>();
  private readonly transforms: Map<string, Transform>;
  private readonly defined = new Set<string>();
  private readonly declared = new Set<string>();
  private readonly needed = new Set<string>();

  constructor(
    shapes: readonly Shape[],
    /** Formulas that cannot be used, with the reason. */
    private readonly refused: ReadonlyMap<Shape, string>,
  ) {
    this.asked = new Set(shapes.flatMap(({ head }) => (head.kind === 'moment' ? head.variables : [])));
    this.averaged = new Set(
      shapes.flatMap(({ members }) => [...members.join().matchAll(MEANS)].map(([, name = '']) => name)),
    );
    this.transforms = declaredTransforms(shapes);
    this.pairTheLast(shapes);
    for (const shape of shapes)
      this.leave(shape, /function|symbol/.test(shape.head.kind) ? 'given' : 'claim');
    for (const shape of shapes) if (shape.head.kind === 'function') this.addFunction(shape, shape.head);
    for (const shape of shapes) {
      const { head } = shape;
      if (head.kind === 'moment')
        this.addClaim(
          shape,
          head.variables.some((name) => this.derived.has(name)),
        );
      if (head.kind === 'derivative') this.addClaim(shape, this.defined.has(head.of));
    }
    for (let size = -1; size < this.defined.size;) {
      size = this.defined.size;
      for (const shape of shapes) if (this.isWanted(shape)) this.take(shape, 'given');
    }
    this.withdrawUnfounded(shapes);
    const inUse = shapes.filter((shape) => this.choices.get(shape)?.active);
    this.preamble = [...indicesOf(shapes, inUse), ...this.undeclared(shapes)];
  }

  /** A true claim would fail without a definition that it rests on. */
  private withdrawUnfounded(shapes: readonly Shape[]): void {
    const lacking = new Set(
      [...this.refused.keys()].flatMap(({ head }) =>
        (head.kind === 'function' || head.kind === 'symbol') && !this.defined.has(head.name)
          ? [head.name]
          : [],
      ),
    );
    const active = (keyword: Choice['keyword']): Shape[] =>
      shapes.filter(
        (shape) => this.choices.get(shape)?.active && this.choices.get(shape)?.keyword === keyword,
      );
    const lacks = ({ mentions }: Shape): boolean => [...mentions].some((name) => lacking.has(name));
    for (let size = 0; size < lacking.size;) {
      size = lacking.size;
      for (const shape of active('given'))
        if ('name' in shape.head && lacks(shape)) lacking.add(shape.head.name);
    }
    for (const shape of active('claim')) {
      const { head } = shape;
      const subjects =
        head.kind === 'moment'
          ? head.variables.map((name) => this.derived.get(name))
          : head.kind === 'derivative'
            ? [head.of]
            : [];
      if (lacks(shape) || subjects.some((name) => name !== undefined && lacking.has(name)))
        this.leave(shape, 'claim', 'it rests on a given that is left as a comment');
    }
  }

  /** Where one transform has no variable and one variable has no transform, they belong together. */
  private pairTheLast(shapes: readonly Shape[]): void {
    const [functions, variables, explained] = [
      new Map<string, string>(),
      new Set<string>(),
      new Set<string>(),
    ];
    for (const shape of shapes) {
      const { head, inline, uses } = shape;
      for (const name of uses) explained.add(name);
      if (head.kind === 'moment' && !inline && uses.size > 1)
        for (const name of head.variables) variables.add(name);
      if (head.kind !== 'function') continue;
      const type = BY_ARGUMENT[head.argument];
      const transform = this.transformOf(head);
      if (transform) explained.add(transform.variable);
      else if (type && type !== 'mgf' && !inline && isClosed(shape)) functions.set(head.name, type);
    }
    const [variable, other] = [...variables].filter((name) => !formsOf(name).some((it) => explained.has(it)));
    if (variable && !other && functions.size === 1)
      for (const [name, type] of functions) this.transforms.set(name, { type, variable });
  }

  /** Without a declaration, β(s + r) would be read as a product. */
  private undeclared(shapes: readonly Shape[]): string[] {
    const lines = new Map<string, string>();
    for (const { head, left } of shapes) {
      if (head.kind !== 'function' || head.variable || !this.needed.has(head.name)) continue;
      const type = BY_ARGUMENT[head.argument];
      if (type && !this.defined.has(head.name) && !this.declared.has(head.name))
        lines.set(
          head.name,
          `# ${type} $${left}$ of $X$   # to do: name the variable, and its moments if they have names`,
        );
    }
    return lines.size > 0 ? ['', ...lines.values()] : [];
  }

  private leave(shape: Shape, keyword: Choice['keyword'], remark?: string, declaration?: string): void {
    this.choices.set(shape, {
      keyword,
      active: false,
      remark: this.refused.get(shape) ?? remark,
      declaration,
    });
  }

  private take(shape: Shape, keyword: Choice['keyword'], declaration?: string, remark?: string): void {
    this.choices.set(shape, { keyword, active: true, declaration, remark });
    for (const name of shape.mentions) this.needed.add(name);
    if (keyword === 'given' && 'name' in shape.head) this.defined.add(shape.head.name);
  }

  private transformOf({ name, argument, variable }: Head & { kind: 'function' }): Transform | undefined {
    const type = BY_ARGUMENT[argument];
    // G_N(z) and N(z) are taken for transforms of N where the document gives moments of N. N(t) is a process.
    const guesses = [
      /_\{([A-Z])\}$/.exec(name)?.[1],
      type === 'mgf' && name[0] !== 'M' ? undefined : name,
      name.toLowerCase(),
    ];
    const guess =
      guesses.find((it) => it && this.asked.has(it)) ?? (this.averaged.has(name) ? name : undefined);
    if (this.transforms.has(name)) return this.transforms.get(name);
    if (variable) return { type: type === 'pgf' ? type : 'lst', variable };
    return type && guess && (type !== 'mgf' || name[0] === 'M') ? { type, variable: guess } : undefined;
  }

  private addFunction(shape: Shape, head: Head & { kind: 'function' }): void {
    if (this.refused.has(shape)) return;
    const { left } = shape;
    const transform = this.transformOf(head);
    const type = BY_ARGUMENT[head.argument];
    if (!transform) {
      const remark = `if this is a transform, name its variable: ${type} $${left}$ of $X$`;
      if (/lst|pgf/.test(type ?? '') && isClosed(shape) && !shape.inline && !this.defined.has(head.name))
        this.take(shape, 'given', undefined, remark);
      return;
    }
    const evident =
      this.declared.has(head.name) || (transform.type === 'lst' && transform.variable === head.variable);
    const declaration = evident ? undefined : `${transform.type} $${left}$ of $${transform.variable}$`;
    this.declared.add(head.name);
    if (!isClosed(shape)) this.leave(shape, 'given', undefined, declaration);
    else if (this.defined.has(head.name))
      this.leave(shape, 'claim', `${left} is given above: is this a claim, or a given for another case?`);
    else {
      this.take(shape, 'given', declaration);
      this.derived.set(transform.variable, head.name);
    }
  }

  private addClaim(shape: Shape, isDerived: boolean): void {
    if (this.refused.has(shape) || !isClosed(shape)) return;
    if (!isDerived) this.leave(shape, 'claim', 'no transform of this variable is given');
    else if (shape.inline) this.leave(shape, 'claim', IN_PROSE);
    else this.take(shape, 'claim');
  }

  /** Whether it is the first definition of a name that a statement in use needs. A number is only an example. */
  private isWanted(shape: Shape): boolean {
    const { head, uses } = shape;
    if (!('name' in head) || this.defined.has(head.name) || this.choices.get(shape)?.active) return false;
    if (this.refused.has(shape) || !isClosed(shape) || uses.size === 0 || uses.has(head.name)) return false;
    if (head.kind !== 'moment') {
      const isVariable = this.asked.has(head.name) || /^[ijklmnstxz]$/.test(head.name);
      return this.needed.has(head.name) && !this.declared.has(head.name) && !isVariable;
    }
    // E[B] = 1/μ names a parameter of a general distribution.
    return uses.size === 1 && head.variables.every((name) => formsOf(name).some((it) => this.needed.has(it)));
  }
}
