import { expect, test } from 'vitest';
import { verdictsOf } from '../support.js';

// The means, variances and third cumulants of the textbooks.
test.each([
  ['exponential(rate=r)', '1/r', '1/r^2', '2/r^3'],
  ['exponential(mean=m)', 'm', 'm^2', '2*m^3'],
  ['deterministic(value=d)', 'd', '0', '0'],
  ['erlang(k=3, rate=r)', '3/r', '3/r^2', '6/r^3'],
  ['erlang(k=n, mean=m)', 'm', 'm^2/n', '2*m^3/n^2'],
  ['gamma(shape=a, rate=r)', 'a/r', 'a/r^2', '2*a/r^3'],
  ['uniform(min=a, max=b)', '(a+b)/2', '(b-a)^2/12', '0'],
  ['hyperexponential(probs=[1/4, 3/4], means=[2*m, 2*m/3])', 'm', '5*m^2/3', '22*m^3/3'],
  ['phasetype(alpha=[1, 0], T=[[-a, a], [0, -b]])', '1/a + 1/b', '1/a^2 + 1/b^2', '2/a^3 + 2/b^3'],
  ['phasetype(alpha=[1/2], T=[[-1]])', '1/2', '3/4', '7/4'],
  ['geometric(mean=m)', 'm', 'm*(m-1)', 'm*(m-1)*(2*m-1)'],
  ['geometric(mean=m, min=0)', 'm', 'm*(m+1)', 'm*(m+1)*(2*m+1)'],
  ['poisson(mean=m)', 'm', 'm', 'm'],
  ['binomial(n=n, p=p)', 'n*p', 'n*p*(1-p)', 'n*p*(1-p)*(1-2*p)'],
  ['discrete(values=[0, v], probs=[q, 1-q])', 'v*(1-q)', 'v^2*q*(1-q)', 'v^3*q*(1-q)*(2*q-1)'],
])('%s', async (distribution, mean, variance, third) => {
  const sheet = `given X ~ ${distribution}\nclaim E[X] = ${mean}\nclaim Var[X] = ${variance}\nclaim cumulant(X, 3) = ${third}`;
  expect(await verdictsOf(sheet)).toEqual(['holds', 'holds', 'holds']);
});
