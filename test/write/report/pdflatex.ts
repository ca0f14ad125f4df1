import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const found = (command: string, ...args: string[]) => spawnSync(command, args).status === 0;

export const hasLatex =
  found('pdflatex', '--version') &&
  found('kpsewhich', 'pgfplots.sty', 'booktabs.sty') &&
  found('pdftotext', '-v');

export const NO_LATEX = 'pdflatex with pgfplots and booktabs, or pdftotext, is not installed';

if (!hasLatex) console.warn(`The tests that compile LaTeX are skipped: ${NO_LATEX}.`);

/** Compiles `main.tex` among some files. `faults` are the log's errors and overfull boxes. */
export function compile(files: Record<string, string>, runs = 1) {
  const cwd = mkdtempSync(join(tmpdir(), 'stieltjes-latex-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    for (let run = 0; run < runs; run++)
      spawnSync('pdflatex', ['-interaction=batchmode', '-no-shell-escape', 'main.tex'], { cwd });
    const log = readFileSync(join(cwd, 'main.log'), 'latin1');
    return {
      faults:
        log.match(/^(?:!|Overfull|Missing character|LaTeX Warning: (?:Label `|Float too large)).*/gm) ?? [],
      text: spawnSync('pdftotext', ['-layout', 'main.pdf', '-'], { cwd, encoding: 'utf8' }).stdout,
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
