import type { Field } from '../algebra/field.js';

/** A value of the field itself, or an affine form in unknowns. */
export type Linear<T> = T | Form<T>;

export interface Unknown<T> {
  /** The system of equations that is to determine it. */
  readonly owner: object | undefined;
  /** Set when it is eliminated, in terms of unknowns that were then still free. */
  value: Form<T> | undefined;
}

/**
 * constant + Σ coefficient · unknown. Its value never changes, but it is rewritten in place as its unknowns
 * are eliminated, so that each substitution is made once.
 */
export class Form<T> {
  constructor(
    public constant: T,
    public terms: ReadonlyMap<Unknown<T>, T>,
  ) {}
}

/** Σ leftᵢ · rightᵢ, where only the right factors may be forms. Each coefficient is one `dot`. */
export class FormSum<T> {
  private readonly constant: Products<T> = { left: [], right: [] };
  private readonly terms = new Map<Unknown<T>, Products<T>>();

  constructor(private readonly field: Field<T>) {}

  add(factor: T, value: Linear<T>): void {
    const constant = value instanceof Form ? value.constant : value;
    if (!this.field.isZero(constant)) push(this.constant, factor, constant);
    if (value instanceof Form)
      for (const [unknown, coefficient] of value.terms) this.addTerm(factor, coefficient, unknown);
  }

  addTerm(factor: T, coefficient: T, unknown: Unknown<T>): void {
    const products = this.terms.get(unknown);
    if (products) push(products, factor, coefficient);
    else this.terms.set(unknown, { left: [factor], right: [coefficient] });
  }

  total(): Form<T> {
    const terms = new Map<Unknown<T>, T>();
    for (const [unknown, products] of this.terms) {
      const coefficient = this.dot(products);
      if (!this.field.isZero(coefficient)) terms.set(unknown, coefficient);
    }
    return new Form(this.dot(this.constant), terms);
  }

  private dot({ left, right }: Products<T>): T {
    const { field } = this;
    const [a, b] = [left[0], right[0]];
    if (a === undefined || b === undefined) return field.zero;
    if (left.length > 1) return field.dot(left, right);
    return a === field.one ? b : b === field.one ? a : field.mul(a, b);
  }
}

interface Products<T> {
  readonly left: T[];
  readonly right: T[];
}

function push<T>(products: Products<T>, left: T, right: T): void {
  products.left.push(left);
  products.right.push(right);
}

/** Rewrites `form` in the unknowns that are still free. Chains of substitutions may be long: no recursion. */
export function settle<T>(field: Field<T>, form: Form<T>): Form<T> {
  if (!isStale(form)) return form;
  const stack = [form];
  for (let top; (top = stack.at(-1));) {
    const depth = stack.length;
    for (const { value } of top.terms.keys()) if (value && isStale(value)) stack.push(value);
    if (stack.length > depth) continue;
    if (isStale(top)) substitute(field, top);
    stack.pop();
  }
  return form;
}

function isStale<T>(form: Form<T>): boolean {
  for (const unknown of form.terms.keys()) if (unknown.value) return true;
  return false;
}

function substitute<T>(field: Field<T>, form: Form<T>): void {
  const sum = new FormSum(field);
  sum.add(field.one, form.constant);
  for (const [unknown, coefficient] of form.terms) {
    if (unknown.value) sum.add(coefficient, unknown.value);
    else sum.addTerm(field.one, coefficient, unknown);
  }
  const { constant, terms } = sum.total();
  form.constant = constant;
  form.terms = terms;
}
