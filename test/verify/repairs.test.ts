import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../scripts/slips/slip.js';
import { trial, trueClaims } from '../../scripts/slips/trial.js';
import { check } from '../../src/index.js';

const tex = String.raw;

const MG1 = tex`lst $B^*(s)$ of $B$
given $\rho = \lambda E[B]$
given $W^*(s) = \frac{(1-\rho)s}{s-\lambda+\lambda B^*(s)}$
`;

async function verdictOn(claim, model = MG1) {
  const sheet = `${model}claim ${claim}`;
  const result = (await check(sheet)).claims.at(-1);
  const applied = ({ edits }) =>
    edits.reduceRight((text, { start, end, after }) => text.slice(0, start) + after + text.slice(end), sheet);
  return {
    ...result,
    mended: result.repairs.map((repair) => applied(repair).slice(`${model}claim `.length)),
  };
}

/** A claim of a bundled sheet, with its erratum and the other claims taken away. */
async function asPrinted(name, label, cases) {
  const sheet = await readFile(`derivations/${name}.stj`, 'utf8');
  const statements = sheet.split(
    /\n(?=\s*(?:claim|erratum|given|solve|lst|pgf|case|end|derive|index|assume|plot|table)\b)/,
  );
  const isClaim = (statement) => /^\s*claim/.test(statement);
  const claimed = new Set(statements.filter(isClaim).map((statement) => /@\S+/.exec(statement)?.[0]));
  const kept = statements.filter((statement) =>
    isClaim(statement)
      ? statement.includes(`@${label} `)
      : !claimed.has(/^\s*erratum (@\S+)/.exec(statement)?.[1] ?? ''),
  );
  return (await check(kept.join('\n'), { cases })).claims.find((claim) => claim.label === label);
}

const messages = ({ hints }, kind) =>
  hints.filter((hint) => hint.kind === kind).map(({ message }) => message);

describe('a repair edits the text as it was typed', () => {
  const right = tex`$E[W] = \frac{\lambda E[B^2]}{2(1-\rho)}$`;
  test.each([
    ['an exponent', tex`$E[W] = \frac{\lambda E[B^2]}{2(1-\rho)^2}$`],
    ['a coefficient', tex`$E[W] = \frac{\lambda E[B^2]}{37(1-\rho)}$`],
    ['a sign', tex`$E[W] = \frac{\lambda E[B^2]}{2(1+\rho)}$`],
    ['the order of a moment', tex`$E[W] = \frac{\lambda E[B^3]}{2(1-\rho)}$`],
    ['a square for a second moment', tex`$E[W] = \frac{\lambda E[B]^2}{2(1-\rho)}$`],
    ['a missing factor', tex`$E[W] = \frac{E[B^2]}{2(1-\rho)}$`],
    ['an extra factor', tex`$E[W] = \frac{\lambda \rho E[B^2]}{2(1-\rho)}$`],
    ['an unknown symbol', tex`$E[W] = \frac{\mu E[B^2]}{2(1-\rho)}$`],
    ['a missing expectation', tex`$E[W] = \frac{\lambda B^2}{2(1-\rho)}$`],
    ['two slips', tex`$E[W] = \frac{\lambda^2 E[B^2]}{2(1+\rho)}$`],
  ])('%s', async (_, claim) => {
    expect((await verdictOn(claim)).mended[0]).toBe(right);
  });

  test('a missing divisor', async () => {
    const claim = (term) => tex`$E[W^2] = \frac{\lambda}{1-\rho}\left(E[B^2]E[W] + ${term}\right)$`;
    expect((await verdictOn(claim('E[B^3]'))).mended).toContain(claim(tex`\frac{E[B^3]}{3}`));
  });

  test('in plain text', async () => {
    const { mended, repairs } = await verdictOn('E[W] = E[B^2]/(2*(1-rho))');
    expect(mended[0]).toBe('E[W] = lambda*E[B^2]/(2*(1-rho))');
    expect((await verdictOn(`$${repairs[0].latex}$`)).verdict).toBe('holds');
  });

  test('a sign that is repeated after a line break', async () => {
    const claim = (sign) => tex`$E[W^2] &= 2E[W]^2 ${sign} \\ &${sign} \frac{\lambda E[B^3]}{3(1-\rho)}$`;
    expect((await verdictOn(claim('-'))).mended[0]).toBe(claim('+'));
  });

  test('a slip in each of two members of a chain', async () => {
    const claim = (a, b) =>
      tex`$E[W] = \frac{\lambda E[B^2]}{${a}(1-\rho)} = \frac{\rho E[B^2]}{${b}E[B](1-\rho)}$`;
    expect((await verdictOn(claim(5, 7))).mended[0]).toBe(claim(2, 2));
  });

  test('beside a square root, and under one', async () => {
    const model = tex`given $y = \frac{1}{1+\sqrt{1+x}}$` + '\n';
    const claim = (inner, below) => tex`$y = \frac{\sqrt{1${inner}x}-1}{x${below}}$`;
    expect((await verdictOn(claim('+', '^2'), model)).mended[0]).toBe(claim('+', ''));
    expect((await verdictOn(claim('+2', ''), model)).mended[0]).toBe(claim('+', ''));
  });

  test('a printed decimal', async () => {
    expect((await verdictOn('$x = 0.334$', 'given x = 1/3\n')).mended).toEqual(['$x = 0.333$']);
  });

  test('none is an identity of algebra', async () => {
    expect((await verdictOn(tex`$E[W^3] = \frac{\lambda}{1-\rho}$`)).repairs).toEqual([]);
  });

  test('a claim that is an identity of algebra is mended too', async () => {
    const claim = (top) => tex`$\frac{1/\lambda}{1/\lambda + E[B]} = \frac{${top}}{1 + \lambda E[B]}$`;
    expect((await verdictOn(claim(2))).mended).toContain(claim(1));
  });

  test('none makes the two sides the same', async () => {
    expect((await verdictOn('$E[W^2] = E[W]$')).repairs).toEqual([]);
  });
});

describe('hints', () => {
  test('the member of a chain, the term, its dimension, and the difference', async () => {
    const result = await verdictOn(
      tex`$E[W^2] = 2E[W]^2 + \frac{\lambda E[B^2]}{3(1-\rho)} = Var[W] + E[W]^2$`,
    );
    expect(messages(result, 'link')).toEqual(['member 2 of the chain is wrong: members 1 and 3 agree']);
    expect(messages(result, 'term')).toEqual([tex`the term \frac{\lambda E[B^2]}{3(1-\rho)} is wrong`]);
    expect(messages(result, 'dimension')).toEqual([
      expect.stringMatching(/is a time, but E\[W\^2\] is time\^2/),
    ]);
    expect(result.hints.find(({ kind }) => kind === 'difference').formula.text).toMatch(/E\[B\^3\]/);
  });

  test('a symbol that the model does not have', async () => {
    const result = await verdictOn(tex`$E[W] = \frac{\lambda_1 E[B^2]}{2(1-\rho)}$`);
    expect(messages(result, 'symbol')).toEqual([tex`\lambda_1 occurs nowhere in the model`]);
  });

  test('the distribution for which it is still right', async () => {
    const result = await verdictOn(tex`$E[W] = \frac{\rho E[B]}{1-\rho}$`);
    expect(messages(result, 'special-case')).toEqual(['the formula is still right where B is exponential']);
  });
});

describe('the errata of the papers are found unaided', () => {
  test.each([
    ['baba-1987', '14', [], [tex`g^{(2)} [E(S)]^3`]],
    ['baba-1987', '15', [], [tex`g^{(3)} [E(S)]^4`, tex`3\lambda^2 [g^{(2)}]^2`]],
    ['baba-1987', '30', [], [tex`E(W_{VF}^2)`, tex`(1 + \rho) g^{(2)}`]],
    ['kawasaki-1999', '16d', ['NPNV'], ['E[C_p]) E[C_p^2]']],
    ['takagi-1992', '15', ['globally-gated'], [tex`\frac{R \rho^2}{1 - \rho}`]],
  ])('%s (%s)', { timeout: 120_000 }, async (name, label, cases, parts) => {
    const { repairs } = await asPrinted(name, label, cases);
    for (const part of parts) expect(repairs[0].latex).toContain(part);
  });

  test('kawasaki-1999 (28c), wherever its symbol repeats', { timeout: 120_000 }, async () => {
    const { repairs } = await asPrinted('kawasaki-1999', '28c', ['NPNV']);
    expect(repairs[0].edits.map(({ after }) => after)).toEqual(
      [2, 3, 2, 2].map((order) => `b_{g,p-1}^{+(${order})}`),
    );
  });
});

test('seeded slips never hold, and are mended', { timeout: 120_000 }, async () => {
  const options = { file: 'derivations/baba-1987.stj' };
  const sheet = await readFile(options.file, 'utf8');
  const outcomes = await trial(check, sheet, options, await trueClaims(check, sheet, options), seeded(7919));
  expect(outcomes.length).toBeGreaterThan(8);
  expect(
    outcomes.filter(({ verdict, restored, allHold }) => verdict !== 'fails' || !restored || !allHold),
  ).toEqual([]);
});

test('a term that is missing from the value of an unknown constant comes from the transforms', async () => {
  const feedback = tex`lst $B^*(s)$ of $B$
    pgf $P(z)$ of $N$
    unknown $p_0$
    assume $\lambda E[B] < 1-p$
    given $K(z) = (1-p+pz)B^*(\lambda-\lambda z)$
    given $P(z) = \frac{p_0(1-z)K(z)}{K(z)-z}$
  `;
  const { mended } = await verdictOn(tex`$p_0 = 1-\lambda E[B]$`, feedback);
  expect(mended[0]).toBe(tex`$p_0 = 1-\lambda E[B] - p$`);
});
