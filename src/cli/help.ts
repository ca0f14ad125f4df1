import { type Command, COMMANDS, type Option } from './arguments.js';

interface Page {
  readonly operands: string;
  readonly summary: string;
  readonly details: string;
  readonly examples: readonly string[];
}

const PAGES: Readonly<Record<Command, Page>> = {
  check: {
    operands: 'PATH...',
    summary: 'Give a verdict on every claim, in every case',
    details: `A path is a sheet (.stj), a .tex or .md file with statements in its comments, a folder
to search for those, or - for standard input.`,
    examples: [
      'paper.stj',
      'paper.tex --watch',
      'derivations/ --format json',
      "paper.stj --case gated --given 'P = 3'",
    ],
  },
  derive: {
    operands: 'FILE [QUANTITY...]',
    summary: "Work out the quantities named, else the sheet's own, with its tables and plots",
    details: `A quantity is any expression in the sheet's terms: E[W^2], Var[W], cv[W], P[W > 10],
quantile(W, 0.99), decay(W). @LABEL names a table or a plot.`,
    examples: [
      "mg1.stj 'E[W^3]' --format latex",
      "mg1.stj 'E[W]' 'P[W > 5]' --given 'lambda = 1/2' --given 'B ~ exponential(mean=1)'",
      'paper.stj @fig2 -o waits.svg',
    ],
  },
  moments: {
    operands: 'TRANSFORM',
    summary: 'Work out the moments of one transform, without a file',
    details: `The formula is LaTeX if it has a backslash, a brace, ^* or dollars, and otherwise plain text.
Without --pgf or --mgf it is a Laplace-Stieltjes transform, or a PGF if it is in z.`,
    examples: [
      "'mu/(mu + s)' --order 3",
      String.raw`'\frac{(1-\rho)s}{s-\lambda+\lambda B^*(s)}' --given 'rho = lambda*E[B]'`,
      "'exp(a*(z - 1))' --pgf --format latex",
    ],
  },
  report: {
    operands: 'FILE... -o OUT',
    summary: 'Write the verdicts, results, tables and plots as one document',
    details: 'OUT ends in .html, .tex or .md, and needs no other file.',
    examples: ['paper.stj -o report.html', 'paper.stj -o appendix.tex --fragment'],
  },
  init: {
    operands: 'DOCUMENT',
    summary: 'Write a starter sheet that cites the equations of a .tex or .md file',
    details: 'The sheet goes beside the document, with the ending .stj. No file is ever overwritten.',
    examples: ['paper.tex', 'paper.md -o checks/paper.stj'],
  },
  serve: {
    operands: '[FILE]',
    summary: 'Open the workbench, an editor with live results, for a browser',
    details: 'It listens on this computer only.',
    examples: ['paper.stj', 'paper.stj --port 8080'],
  },
};

const OPTIONS: Readonly<Record<Option, readonly [syntax: string, meaning: string]>> = {
  given: ["--given 'STATEMENT'", "Add a given, which overrides the sheet's own (repeatable)"],
  case: ['--case NAME', 'Select a case; several are combined (repeatable)'],
  format: ['--format FORMAT', ''],
  output: ['-o, --output FILE', 'Write to this file'],
  figures: ['--figures FOLDER', 'Also write each table and plot there, as CSV, LaTeX and SVG'],
  timeout: ['--timeout SECONDS', 'The time allowed for one claim or quantity (default 120)'],
  order: ['--order N', 'The highest moment (default 2)'],
  width: ['--width EMS', 'Break LaTeX formulas to this width (default 34.5, as in an article)'],
  port: ['--port N', 'The port to listen on'],
  pgf: ['--pgf', 'The formula is a probability generating function'],
  mgf: ['--mgf', 'The formula is a moment generating function'],
  steps: ['--steps', 'Show the derivation'],
  recursive: ['--recursive', 'Write higher moments in terms of lower ones'],
  fragment: ['--fragment', 'Write LaTeX to \\input, with no preamble'],
  watch: ['--watch', 'Run again whenever a file that was read changes'],
  verbose: ['-v, --verbose', 'List every claim, and explain each erratum'],
  help: ['-h, --help', 'Show help; after a command, its options and examples'],
  version: ['-V, --version', 'Show the version'],
};

const STATUS = `Exit status: 0 nothing fails or is undecided; 1 a claim fails; 2 bad input or usage;
3 something is undecided, or a limit was reached.`;

function optionLine(option: Option, formats: readonly string[] = []): string {
  const [syntax, meaning] = OPTIONS[option];
  return `  ${syntax.padEnd(22)}${meaning || formats.join(', ')}`;
}

export function helpText(command: Command | undefined): string {
  if (command) {
    const { operands, summary, details, examples } = PAGES[command];
    const { options, formats } = COMMANDS[command];
    return `Usage: stieltjes ${command} ${operands} [OPTIONS]

${summary}.
${details}

Options:
${options.map((option) => optionLine(option, formats)).join('\n')}

Examples:
${examples.map((example) => `  stieltjes ${command} ${example}`).join('\n')}

${STATUS}
`;
  }
  const pages = Object.entries(PAGES);
  const common: Option[] = ['given', 'case', 'format', 'steps', 'watch', 'timeout', 'help', 'version'];
  return `Stieltjes derives moments from transforms, and checks a paper's formulas against them.

Usage:
${pages.map(([name, page]) => `  stieltjes ${name} ${page.operands}\n      ${page.summary}`).join('\n')}

Common options:
${common.map((option) => optionLine(option, COMMANDS.derive.formats)).join('\n')}

Examples:
${pages.map(([name, { examples }]) => `  stieltjes ${name} ${examples[0]}`).join('\n')}

A sheet, mg1.stj:
${String.raw`  given  $\rho = \lambda E[B]$
  given  $W^*(s) = \frac{(1-\rho)s}{s-\lambda+\lambda B^*(s)}$
  claim  $E[W] = \frac{\lambda E[B^2]}{2(1-\rho)}$
  derive $E[W^3]$`}

${STATUS}
`;
}
