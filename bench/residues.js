// Results are compared modulo a prime of 127 bits, by code that shares nothing with the product.
const PRIME = 2n ** 127n - 1n;

export const reduce = (n) => ((n % PRIME) + PRIME) % PRIME;

export function power(base, exponent) {
  if (exponent === 0n) return 1n;
  const half = power(base, exponent / 2n);
  return reduce(half * half * (exponent % 2n === 0n ? 1n : base));
}

export function divide(a, b) {
  let [previous, current, x, y] = [PRIME, reduce(b), 0n, 1n];
  while (current > 1n) {
    const quotient = previous / current;
    [previous, current, x, y] = [current, previous - quotient * current, y, x - quotient * y];
  }
  if (current === 0n) throw new Error('a result divides by zero');
  return reduce(a * y);
}

export const factorial = (k) => (k === 0 ? 1n : BigInt(k) * factorial(k - 1));

/** The value of a formula in plain text, such as `lambda*b_2/(2*(1 - rho))`. */
export function evaluate(text, values) {
  const tokens = text.match(/\w+|\S/g) ?? [];
  let next = 0;
  const take = (token) => tokens[next] === token && ++next;

  function sum() {
    let value = product();
    for (;;) {
      if (take('+')) value = reduce(value + product());
      else if (take('-')) value = reduce(value - product());
      else return value;
    }
  }
  function product() {
    let value = factor();
    for (;;) {
      if (take('*')) value = reduce(value * factor());
      else if (take('/')) value = divide(value, factor());
      else return value;
    }
  }
  function factor() {
    if (take('-')) return reduce(-factor());
    const base = atom();
    return take('^') ? power(base, atom()) : base;
  }
  function atom() {
    const token = tokens[next++];
    if (/^\d+$/.test(token)) return reduce(BigInt(token));
    if (values?.has(token)) return values.get(token);
    const inner = token === '(' ? sum() : undefined;
    if (inner === undefined || !take(')')) throw unreadable();
    return inner;
  }
  const unreadable = () =>
    new Error(`cannot read a result near "${tokens.slice(Math.max(0, next - 3), next + 3).join('')}"`);

  const value = sum();
  if (next < tokens.length) throw unreadable();
  return value;
}
