import type { ClaimResult, QuantityResult, SheetResult } from '../../../src/write/results.js';
import { HOSTILE, waits } from '../figure/samples.js';

const PLACE = { file: 'queue.stj', line: 3, column: 1, excerpt: 'claim …', length: 5 };
const MEAN = String.raw`E[W] = \frac{\lambda E[B^{2}]}{2(1 - \rho)}`;
const SLIP = String.raw`E[W] = \frac{\lambda E[B]^{2}}{2(1 - \rho)}`;

export function claim(fields: Partial<ClaimResult> = {}): ClaimResult {
  return {
    ...PLACE,
    label: '1',
    case: null,
    verdict: 'holds',
    method: 'exact',
    tolerance: null,
    scope: null,
    reason: null,
    witness: null,
    derived: null,
    printed: MEAN,
    corrected: null,
    hints: [],
    repairs: [],
    ...fields,
  };
}

export function result(fields: Partial<QuantityResult> = {}): QuantityResult {
  return {
    quantity: 'E[W]',
    quantityLatex: 'E[W]',
    latex: String.raw`\frac{\lambda E[B^{2}]}{2(1 - \rho)}`,
    text: 'lambda*E[B^2]/(2*(1 - rho))',
    case: null,
    exact: null,
    value: null,
    error: null,
    ...fields,
  };
}

export function sheet(fields: Partial<SheetResult> = {}): SheetResult {
  const nothing = {
    claims: [],
    results: [],
    figures: [],
    notes: [],
    problems: [],
    cases: [],
    parameters: [],
  };
  return { file: 'queue.stj', title: 'A queue', ...nothing, ...fields };
}

export const FAILING = claim({
  label: '2',
  verdict: 'fails',
  printed: SLIP,
  reason: 'the sides differ',
  witness: { values: { lambda: '1/2', B: 'exponential(mean=1)' }, left: '1', right: '1/2' },
  derived: { ...result(), quantity: { latex: 'E[W]', text: 'E[W]' } },
  hints: [{ kind: 'special-case', message: 'it is right for constant service', formula: null, place: null }],
  repairs: [{ latex: MEAN, corrected: MEAN, description: 'E[B^2] for E[B]^2', edits: [] }],
});

const terms = (count: number) =>
  Array.from({ length: count }, (_, k) => `${k + 2}\\lambda^{${k + 2}} b_{${k}}`).join(' + ');

/** Every place where a user's text can stand has hostile text, and every size is too large for a page. */
export const AWKWARD = sheet({
  file: `a folder/${'long_name_'.repeat(20)}#1%.stj`,
  title: HOSTILE,
  claims: [
    {
      ...FAILING,
      label: HOSTILE,
      case: HOSTILE,
      scope: HOSTILE,
      hints: [{ kind: 'term', message: HOSTILE, formula: null, place: null }],
      reason: HOSTILE,
      file: HOSTILE,
    },
    { ...FAILING, witness: { values: { [HOSTILE]: '`' }, left: '9'.repeat(400), right: HOSTILE } },
    claim({
      verdict: 'erratum',
      printed: `x = \\frac{${terms(30)}}{2}`,
      corrected: `x = \\frac{${terms(31)}}{2}`,
    }),
    claim({
      verdict: 'undecided',
      method: null,
      printed: String.raw`\href{https://example.com}{x} = \input{x}`,
    }),
    claim({ printed: `x = e^{${terms(30)}}` }),
    claim({ printed: String.raw`Y_{\text{é<script>}} = λ|x|` }),
  ],
  results: [result({ case: HOSTILE }), result({ latex: terms(500) }), result({ latex: '9'.repeat(150) })],
  figures: [
    { ...waits('table', [0, 1, 2, 3, 4, 5, 6, 7, 8], 100), title: HOSTILE, case: HOSTILE },
    { ...waits('plot'), title: HOSTILE, label: HOSTILE },
  ],
  notes: [{ message: HOSTILE, place: PLACE }],
  problems: [{ ...PLACE, message: HOSTILE, excerpt: HOSTILE, kind: 'input' }],
});
