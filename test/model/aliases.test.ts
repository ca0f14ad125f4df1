import { describe, expect, test } from 'vitest';
import { derive } from '../../src/index.js';
import { verdictsOf } from '../support.js';

const r = String.raw;

describe('one member of a family is varied, where another index may be its own', () => {
  const sheet = r`index $p$ in 1..P
    given $\rho = \sum_{k=1}^P \lambda_k b_k$
    given $c_p = 2$
    given $f(x_1) = \sum_{k=1}^P x_k$
    `;

  test.each([
    r`\frac{\partial \rho}{\partial \lambda_1} = 0`,
    r`\frac{\partial \rho}{\partial \lambda_p} = 0`,
    r`\frac{\partial \rho}{\partial \lambda_P} = 0`,
    r`\lim_{\lambda_1 \to 0} \rho = \rho`,
    r`\frac{\partial}{\partial x_1} x_P = 0`,
    r`\left. \sum_{k=1}^P c_k \right|_{c_1 = 0} = 2P`,
    r`f(0) = \sum_{k=1}^P x_k`,
    r`\int_0^1 x_P \,dx_1 = x_P`,
    r`\sum_{k=1}^P \frac{\partial \rho}{\partial \lambda_k} = P \sum_{k=1}^P b_k`,
  ])('%s fails', async (claim) => {
    expect(await verdictsOf(`${sheet}claim $${claim}$`)).toEqual(['fails']);
  });

  test('the true derivative holds at the sizes of a sweep', async () => {
    const claim = r`claim $\frac{\partial \rho}{\partial \lambda_p} = b_p$`;
    expect(await verdictsOf(`${sheet}sweep P in 1..3\n${claim}`)).toEqual(['holds']);
  });

  test('a sum that leaves the member out needs no size', async () => {
    const claim = r`claim $\frac{\partial}{\partial x_1} \sum_{k=2}^P x_k = 0$`;
    expect(await verdictsOf(sheet + claim)).toEqual(['holds']);
  });

  test('no formula is derived without the size', async () => {
    const { results } = await derive(sheet, ['diff(rho, lambda_1)']);
    expect(results.map(({ exact }) => exact)).not.toContain('0');
  });
});
