import { fileURLToPath } from 'node:url';
import { isInstalled } from './measure.js';

const program = (name) => fileURLToPath(new URL(`peers/${name}`, import.meta.url));

/** Each peer finds out whether it is installed, and if so gives the job for a workload and an order. */
export const peers = {
  'PARI/GP': () =>
    isInstalled(['gp', '--version']) &&
    ((workload, order) => ({
      command: ['gp', '-q', '-f', '-s', '1G', program('moments.gp')],
      env: { WORKLOAD: workload, ORDER: order },
    })),
  Maxima: () =>
    isInstalled(['maxima', '--version']) &&
    ((workload, order) => ({
      command: [
        'maxima',
        '--very-quiet',
        `--batch-string=workload: ${workload}$ n: ${order}$ batchload(${JSON.stringify(program('moments.mac'))})$`,
      ],
      mostRuns: 3,
    })),
  SymPy() {
    const python = ['python3', '/usr/bin/python3'].find((name) => isInstalled([name, '-c', 'import sympy']));
    return (
      python &&
      ((workload, order) => ({ command: [python, program('moments.py'), workload, order], mostRuns: 3 }))
    );
  },
};
