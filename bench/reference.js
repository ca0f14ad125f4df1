// What each workload must print, worked out by other methods than the product's.
import { divide, factorial, power, reduce } from './residues.js';

const upTo = (n) => Array.from({ length: n }, (_, i) => i + 1);
const sum = (values) => values.reduce((a, b) => a + b);

/** λ = 1/7, b_k = (k+1)!/3^k, g_k = k+1, and v_k = k!(k+2)/2^k unless another rule is given. */
export function testPoint(n, vacation = (k) => divide(factorial(k) * BigInt(k + 2), 2n ** BigInt(k))) {
  const moments = upTo(n + 1).flatMap((k) => [
    [`b_${k}`, divide(factorial(k + 1), 3n ** BigInt(k))],
    [`g_${k}`, BigInt(k + 1)],
    [`v_${k}`, vacation(k)],
  ]);
  return new Map([['lambda', divide(1n, 7n)], ['rho', divide(4n, 21n)], ...moments]);
}

/** Moments 1..n of W1, W2 or W3 at a point, by Lagrange inversion of s = u·h(u). */
export function referenceMoments(workload, n, point) {
  const [lambda, g, v] = ['lambda', 'g_1', 'v_1'].map((name) => point.get(name));
  const taylor = (letter, k) => divide(point.get(`${letter}_${k}`), factorial(k));
  const lessOneOverU = (letter) => upTo(n + 1).map((k) => (-1n) ** BigInt(k) * taylor(letter, k));
  const times = (a, b) => a.map((_, k) => reduce(sum(a.slice(0, k + 1).map((c, i) => c * b[k - i]))));
  const moment = (coefficient, k) => reduce((-1n) ** BigInt(k) * factorial(k) * coefficient);

  const service = lessOneOverU('b');
  const one = service.map((_, k) => (k === 0 ? 1n : 0n));
  const ratio =
    workload === 'W3'
      ? upTo(n + 1).reduceRight((rest, k) => [taylor('g', k), ...times(rest, service).slice(0, n)], one)
      : one;
  const batch = times(ratio, service);
  const h = batch.map((c, k) => reduce(one[k] + lambda * c));
  const reciprocal = [divide(1n, h[0])];
  for (const k of upTo(n))
    reciprocal.push(reduce(-reciprocal[0] * sum(upTo(k).map((j) => h[j] * reciprocal[k - j]))));
  if (workload === 'W1') return upTo(n).map((k) => moment(h[0] * reciprocal[k], k));

  const weight = divide(-h[0], g * v);
  const transform =
    workload === 'W2'
      ? [0n, ...service]
      : times(lessOneOverU('v'), ratio).map((c, k) => reduce(weight * c - lambda * batch[k]));
  let integrand = upTo(n).map((k) => BigInt(k) * transform[k]);
  return upTo(n).map((k) => {
    integrand = times(integrand, reciprocal);
    return moment(divide(integrand[k - 1], BigInt(k)), k);
  });
}

/** The moments of an exponential distribution of mean 2. */
export const exponentialVacation = (k) => reduce(factorial(k) * power(2n, BigInt(k)));

/**
 * E[U²] for cyclic polling with exponential service and constant switchover times. The mean and covariance of
 * the queue lengths are carried round the cycle until they settle; the work then follows by decomposition.
 */
export function pollingSecondMoment(discipline, queues) {
  const rates = queues.map((queue) => queue.lambda);
  const load = (order) => sum(queues.map(({ lambda, b }) => lambda * Number(factorial(order)) * b ** order));
  let mean = rates.map(() => 0);
  let covariance = rates.map(() => mean);

  /** Each customer of queue k leaves, in a time in which others arrive at these rates. */
  function serve(k, time, timeVariance, arrivals) {
    const map = (vector) => vector.map((x, i) => (i === k ? 0 : x) + arrivals[i] * time * vector[k]);
    const rows = covariance.map(map);
    covariance = rows.map((_, i) =>
      map(rows.map((row) => row[i])).map(
        (x, j) => x + mean[k] * arrivals[i] * (arrivals[j] * timeVariance + (i === j ? time : 0)),
      ),
    );
    mean = map(mean);
  }

  /** The first two moments of the work during each switchover, times its length. */
  function cycle() {
    return queues.map(({ lambda, b, r }, k) => {
      const idle = 1 - lambda * b;
      if (discipline === 'gated') serve(k, b, b * b, rates);
      else serve(k, b / idle, (2 * b * b) / idle ** 3 - (b / idle) ** 2, rates.with(k, 0));
      const work = sum(queues.map((queue, i) => mean[i] * queue.b));
      const variance = sum(
        queues.map((p, i) => p.b * (mean[i] * p.b + sum(queues.map((q, j) => covariance[i][j] * q.b)))),
      );
      mean = mean.map((x, i) => x + rates[i] * r);
      covariance = covariance.map((row, i) => row.with(i, row[i] + rates[i] * r));
      const arrived = (load(1) * r) / 2;
      const arrivedSquare = (load(2) * r) / 2 + (load(1) * r) ** 2 / 3;
      return [r * (work + arrived), r * (variance + work ** 2 + 2 * work * arrived + arrivedSquare)];
    });
  }

  const settled = upTo(200).map(cycle).at(-1);
  const [y, ySquare] = [0, 1].map((i) => sum(settled.map((pair) => pair[i])) / sum(queues.map(({ r }) => r)));
  const w = load(2) / (2 * (1 - load(1)));
  return ySquare + 2 * y * w + 2 * w ** 2 + load(3) / (3 * (1 - load(1)));
}
