import { check, derive } from '../../../src/api/index.js';

/** The verdict and method of each claim, which follow `preamble` in one sheet. */
export async function verdicts(preamble, ...claims) {
  const result = await check([preamble, ...claims.map((claim) => `claim $${claim}$`)].join('\n'));
  return result.claims.map(({ verdict, method }) => (verdict === 'holds' ? `holds ${method}` : verdict));
}

export async function resultOf(preamble, quantity) {
  const { results, problems } = await derive(`${preamble}\nderive $${quantity}$`);
  if (problems.length > 0) throw new Error(problems[0].message);
  return results[0];
}
