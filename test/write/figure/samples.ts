import type { Cell, Figure } from '../../../src/write/results.js';

export const HOSTILE = '<script>alert("x")</script> 50% & $5 #1 a_b {c} ~^\\input{x} é λ 中';

export function cell(value: number): Cell {
  return { value, error: 0, text: String(Number(value.toPrecision(6))) };
}

/** The mean wait ρ(1 + c²)/(2(1 - ρ)) of M/G/1 with mean service 1, into overload. */
export function waits(kind: Figure['kind'], variations = [0, 1, 2], points = 12): Figure {
  const loads = Array.from({ length: points }, (_, at) => ((at + 1) * 1.2) / points);
  return {
    kind,
    label: 'f1',
    title: 'Mean wait',
    case: null,
    x: { latex: '\\rho', text: 'rho', values: loads, log: false },
    y: { latex: 'E[W_{p}]', text: 'E[W_p]', log: false },
    series: variations.map((c) => ({
      latex: `E[W_{p}],\\ c_{B}^{2} = ${c * c}`,
      text: `E[W_p], c2 = ${c * c}`,
      cells: loads.map((rho) =>
        rho < 0.999 ? cell((rho * (1 + c * c)) / (2 * (1 - rho))) : { gap: 'the queue is unstable' },
      ),
    })),
  };
}
