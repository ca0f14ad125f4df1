// Each workload is a list of jobs to be run side by side, and makes the rows of the table from their times.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { exponentialVacation, pollingSecondMoment, referenceMoments, testPoint } from './reference.js';
import { evaluate } from './residues.js';

const path = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const upTo = (n) => Array.from({ length: n }, (_, i) => i + 1);
const givens = (statements) => statements.flatMap((statement) => ['--given', statement]);

export const duration = ({ wall, cpu, stopped }) =>
  stopped ? `stopped at ${wall} s` : `${wall.toFixed(2)} s (${cpu.toFixed(2)})`;

function confirm(isRight, what) {
  if (!isRight) throw new Error(`${what} is wrong`);
}

/** The right sides of the lines `E[…] = …`, each of which may go on over indented lines. */
function printedFormulas(output) {
  return output
    .replace(/\n[ \t]+/g, ' ')
    .split('\n')
    .flatMap((line) => /^E\[.*?\] += ([^=≈~]*)/.exec(line)?.[1] ?? []);
}

export function workloads({ cli, scratch, peerJob }) {
  const stieltjes = (...args) => [process.execPath, cli, ...args];

  /** Derives the moments of these orders from the sheet, and checks every one at the test point. */
  function moments(name, orders, { point = testPoint(orders.at(-1)), given = [] } = {}) {
    const quantities = orders.map((k) => `E[${name === 'W2' ? 'T' : 'W'}^${k}]`);
    const expected = referenceMoments(name, orders.at(-1), point);
    let confirmed;
    return {
      command: stieltjes(
        'derive',
        path(`bench/sheets/${name}.stj`),
        ...quantities,
        '--format',
        'text',
        ...givens(given),
      ),
      verify(output) {
        if (output === confirmed) return;
        const formulas = printedFormulas(output);
        orders.forEach((k, i) =>
          confirm(evaluate(formulas[i] ?? '', point) === expected[k - 1], `${name}: moment ${k}`),
        );
        confirmed = output;
      },
    };
  }

  const against = (name, order, peerNames, factor) => () => {
    const expected = referenceMoments(name, order, testPoint(order)).at(-1);
    const rivals = peerNames.flatMap((peer) => {
      const job = peerJob(peer)?.(name, String(order));
      const verify = (output) =>
        confirm(evaluate(output.trim().split('\n').at(-1)) === expected, `${peer}'s ${name}`);
      return job ? [{ ...job, peer, verify }] : [];
    });
    return {
      jobs: [moments(name, upTo(order)), ...rivals],
      rows: ([ours, ...theirs]) =>
        theirs.length === 0
          ? [{ what: `${name}(${order})`, ours }]
          : theirs.map((time, i) => ({
              what: `${name}(${order})`,
              ours,
              beside: `${rivals[i].peer}: ${duration(time)}`,
              figure: `${time.stopped ? 'over ' : ''}${(time.wall / ours.wall).toFixed(1)} times faster`,
              goal: `${factor} times`,
              met: time.wall >= factor * ours.wall && ours.megabytes < 1024,
            })),
    };
  };

  const within = (what, seconds, job) => () => ({
    jobs: [job()],
    rows: ([ours]) => [{ what, ours, goal: `${seconds} s`, met: ours.wall < seconds }],
  });

  /** Exit status 0 is the check: every claim holds, or is a confirmed erratum. */
  const check = (...args) => ({ command: stieltjes('check', ...args) });

  const startUp = () => ({
    jobs: [
      { command: [process.execPath, '-e', ''] },
      check(path('derivations/mg1.stj')),
      check(path('derivations/mg1.stj'), ...givens(['lambda = 1/7'])),
    ],
    rows: ([empty, ...times]) =>
      times.map((ours, i) => ({
        what: `Check mg1.stj${i === 0 ? '' : ' with a plain-text `--given`'}`,
        ours,
        beside: `Empty Node: ${duration(empty)}`,
        figure: `${Math.round(1000 * (ours.wall - empty.wall))} ms more`,
        goal: '150 ms',
        met: ours.wall - empty.wall <= 0.15,
      })),
  });

  /** Moment k of W1 has a term for each partition of k. Start-up is taken off, or it would hide the growth. */
  function growthOfTerms() {
    const partitions = [1, ...upTo(35).fill(0)];
    for (const part of upTo(35)) for (let k = part; k <= 35; k++) partitions[k] += partitions[k - part];
    const terms = (n) => partitions.slice(2, n + 1).reduce((a, b) => a + b);
    return {
      jobs: [1, 20, 35].map((n) => moments('W1', upTo(n))),
      rows([first, small, ours]) {
        const growth = (ours.wall - first.wall) / terms(35) / ((small.wall - first.wall) / terms(20));
        const figure = `${growth.toFixed(1)} times the time a term`;
        return [
          {
            what: 'W1(35)',
            ours,
            beside: `W1(20): ${duration(small)}`,
            figure,
            goal: '4 times',
            met: growth <= 4,
          },
        ];
      },
    };
  }

  /** No two claims are alike, so none is answered from memory. */
  function growthOfClaims() {
    const sheet = (count) => {
      const file = join(scratch, `claims-${count}.stj`);
      const model = String.raw`lst $B^*(s)$ of $B$ moments $b_k$
        lst $W^*(s)$ of $W$
        given $\rho = \lambda b_1$
        given $W^*(s) = \frac{(1-\rho)s}{s-\lambda+\lambda B^*(s)}$`;
      const claim = (c) =>
        String.raw`claim $E[(W+${c})^2] = \frac{\lambda b_3}{3(1-\rho)} + \frac{\lambda^2 b_2^2}{2(1-\rho)^2} + \frac{${c} \lambda b_2}{1-\rho} + ${c * c}$`;
      writeFileSync(file, [model, ...upTo(count).map(claim)].join('\n'));
      return file;
    };
    return {
      jobs: [check(sheet(500)), check(sheet(5000))],
      rows: ([few, ours]) => [
        {
          what: '5,000 claims',
          ours,
          beside: `500 claims: ${duration(few)}`,
          figure: `${(ours.wall / few.wall).toFixed(1)} times as long`,
          goal: '12 times',
          met: ours.wall <= 12 * few.wall,
        },
      ],
    };
  }

  const hundredth = (name) =>
    within(`100th moment of ${name}, with numbers`, 2, () =>
      moments(name, [100], {
        point: testPoint(100, exponentialVacation),
        given: ['lambda = 1/7', 'B ~ erlang(k=2, rate=3)'].concat(
          name === 'W3' ? ['$G(z) = z e^{z-1}$', 'V ~ exponential(mean=2)'] : [],
        ),
      }),
    );

  const polling = (discipline) =>
    within(`E[U²], ${discipline} polling, P = 10, with numbers`, 5, () => {
      const parameters = upTo(10).flatMap((p) => [
        `lambda_${p} = ${p}/100`,
        `B_${p} ~ exponential(mean=${p + 4}/12)`,
        `R_${p} ~ deterministic(value=1/${p + 1})`,
      ]);
      const queues = upTo(10).map((p) => ({ lambda: p / 100, b: (p + 4) / 12, r: 1 / (p + 1) }));
      const expected = pollingSecondMoment(discipline, queues);
      const options = ['--case', discipline, '--format', 'json', ...givens(['P = 10', ...parameters])];
      return {
        command: stieltjes('derive', path('derivations/takagi-1992.stj'), 'E[U^2]', ...options),
        verify: (output) =>
          confirm(Math.abs(JSON.parse(output).results[0].value / expected - 1) < 1e-10, 'E[U²]'),
      };
    });

  /** The tests compare these formulas with reference values. Here they only have to come out. */
  const formula = (sheet, variant, size, quantities) => () => ({
    command: stieltjes(
      'derive',
      path(`derivations/${sheet}.stj`),
      ...quantities,
      '--case',
      variant,
      ...givens([size]),
    ),
  });

  const papers = readdirSync(path('derivations')).filter((name) => /-\d{4}(\.stj)?$/.test(name));
  return {
    'W1-25': against('W1', 25, ['PARI/GP'], 2),
    'W2-24': against('W2', 24, ['PARI/GP'], 2),
    'W3-12': against('W3', 12, ['PARI/GP'], 2),
    'W1-14': against('W1', 14, ['Maxima', 'SymPy'], 10),
    'W2-12': against('W2', 12, ['Maxima', 'SymPy'], 10),
    'W3-6': against('W3', 6, ['Maxima', 'SymPy'], 10),
    'start-up': startUp,
    'growth-terms': growthOfTerms,
    'growth-claims': growthOfClaims,
    ...Object.fromEntries(['W1', 'W2', 'W3'].map((name) => [`hundredth-${name}`, hundredth(name)])),
    'polling-exhaustive': polling('exhaustive'),
    'polling-gated': polling('gated'),
    'formula-priority': within(
      'E[W_p³], NPNV, P = 3, as formulas',
      10,
      formula('kawasaki-1999', 'NPNV', 'P = 3', ['E[W_1^3]', 'E[W_2^3]', 'E[W_3^3]']),
    ),
    'formula-polling': within(
      'E[Y²], exhaustive polling, P = 2, as a formula',
      5,
      formula('takagi-1992', 'exhaustive', 'P = 2', ['E[Y^2]']),
    ),
    ...Object.fromEntries(
      papers.map((name) => [
        `check-${name.split('-')[0]}`,
        within(`Check ${name}`, name.startsWith('baba') ? 1 : 15, () => ({
          ...check(path(`derivations/${name}`)),
          mostRuns: 3,
        })),
      ]),
    ),
    'check-all': within('Check all of derivations/', 15, () => ({
      ...check(path('derivations')),
      mostRuns: 3,
    })),
  };
}
