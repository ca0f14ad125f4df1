/** The page of a report. */
export const PAGE_STYLE = `
body { margin: 0; background: #fff; }
main { max-width: 60rem; margin: 0 auto; padding: 2rem 1rem; }
.sheet + .sheet, .contents + .sheet { margin-top: 3rem; padding-top: 2rem; border-top: 2px solid var(--ink); }
.contents li { margin-bottom: 0.8rem; }
.contents li > a { color: var(--accent); }
.contents .tally { margin: 0.3rem 0; }
.report p.colophon { margin-top: 3rem; color: var(--faint); font-size: 0.8rem; }
@media print {
  .report button { display: none; }
  .report .entry { break-inside: avoid; content-visibility: visible; }
}
`;

/** What stands on it, here and in the workbench. */
export const ENTRY_STYLE = `
:root {
  --ink: #1c2127; --faint: #5b6571; --rule: #dde1e6; --wash: #f6f7f9; --accent: #1f5fbf;
  --fails: #b42318; --holds: #0b7044; --erratum: #6938b8; --undecided: #8f5a00;
  --sans: system-ui, -apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif;
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
.report { color: var(--ink); font: 15px/1.5 var(--sans); overflow-wrap: anywhere; container-type: inline-size; }
.report h1 { margin: 0 0 0.2rem; font: 1.75rem/1.25 KaTeX_Main, Georgia, serif; }
.report h2 { margin: 1.6rem 0 0.6rem; color: var(--faint); font-size: 0.78rem; letter-spacing: 0.06em; text-transform: uppercase; }
.report h3 { margin: 0; font-size: 0.95rem; }
.report h4 { margin: 0; color: var(--faint); font-size: 0.75rem; }
.report p { margin: 0.4rem 0; }
.report code, .report pre { font: 0.85em/1.5 var(--mono); }
.report code { padding: 0.1em 0.3em; border-radius: 3px; background: var(--wash); }
.report pre { margin: 0.4rem 0; padding: 0.5rem; max-height: 20rem; overflow: auto; background: var(--wash); white-space: pre-wrap; }
.report mark { background: #fde0dc; color: var(--fails); text-decoration: underline wavy; }
.report summary { cursor: pointer; color: var(--faint); }
.report .fails, .report .problems { --tone: var(--fails); --tint: #fdecea; }
.report .holds { --tone: var(--holds); --tint: #e3f5eb; }
.report .erratum { --tone: var(--erratum); --tint: #f0eafb; }
.report .undecided { --tone: var(--undecided); --tint: #fdf2d9; }
.tally { display: flex; flex-wrap: wrap; gap: 0.4rem; margin: 0.8rem 0; }
.tally a, .badge { padding: 0.15rem 0.65rem; border-radius: 1rem; background: var(--tint, #eceff3); color: var(--tone, var(--ink)); font-size: 0.85rem; font-weight: 600; text-decoration: none; white-space: nowrap; }
.badge { padding: 0.05rem 0.55rem; font-size: 0.78rem; }
.entry { margin: 0 0 0.6rem; padding: 0.6rem 0.9rem; border: 1px solid var(--rule); border-left: 3px solid var(--tone, var(--rule)); border-radius: 6px; background: #fff; }
.entry header, .entry footer, .entry figcaption { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.2rem 0.6rem; }
.entry header .place, .entry .actions { margin-left: auto; }
.entry header .details { flex: 1 1 6rem; }
.actions { display: inline-flex; flex-wrap: wrap; gap: 0.4rem; }
.report .place, .report .details, .report .note { color: var(--faint); font-size: 0.82rem; }
.report button { padding: 0.1rem 0.55rem; border: 1px solid var(--rule); border-radius: 5px; background: #fff; color: var(--faint); font: 0.78rem/1.5 var(--sans); cursor: pointer; }
.report button:hover { border-color: var(--accent); color: var(--accent); }
.report button.done::after { content: ' ✓'; color: var(--holds); }
.report button[data-edits] { border-color: var(--accent); background: var(--accent); color: #fff; font-weight: 600; }
.report button[data-place] { padding: 0; border: 0; background: none; color: var(--accent); text-decoration: underline; }
.report .katex { font-size: 1.15em; overflow-wrap: normal; }
.formula, .scroll { position: relative; overflow: auto hidden; }
/* A shadow at the edge, which the first layer hides once there is nothing more to scroll to. */
.entry .formula, .scroll { background: linear-gradient(to left, #fff 50%, #fff0) right / 2rem 100% no-repeat local, linear-gradient(to left, #0003, #0000) right / 0.6rem 100% no-repeat; }
.formula { padding: 0.3rem 0; }
.formula > div { padding: 0.25em 0 0.25em 1.5em; text-indent: -1.5em; }
.formula > div + div { text-indent: 0; }
.formula .katex > * > * { text-indent: 0; }
.formula .katex-base { margin: 0.15em 0; }
.formula [style*='color:red'] { color: var(--fails) !important; --marker: #fde0dc; }
.formula [style*='color:teal'] { color: var(--holds) !important; --marker: #d2f2df; }
.formula .katex-underline { border-radius: 2px; background: var(--marker); box-shadow: 0 0 0 1px var(--marker); }
@media screen { .formula .katex-underline .underline-line { visibility: hidden; } }
.result { display: flex; flex-wrap: wrap; align-items: center; gap: 0 1rem; padding-block: 0.3rem; }
.result > footer { margin: 0.2rem 0 0.2rem auto; }
.result > details, .result > .details { flex-basis: 100%; min-width: 0; }
.change { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1px; margin: 0.6rem 0; overflow: hidden; border: 1px solid var(--rule); border-radius: 5px; background: var(--rule); }
.change > * { padding: 0.4rem 0.7rem; background: #fff; }
.change > footer { grid-column: 1 / -1; background: var(--wash); font-size: 0.88rem; }
@container (min-width: 34rem) { .change.beside { grid-template-columns: repeat(2, minmax(0, 1fr)); } }
.entry > svg { display: block; max-width: 100%; height: auto; margin: 0.4rem auto 0; }
.entry table { margin: 0.6rem auto; border-collapse: collapse; border-block: 1.5px solid var(--ink); font: 1.1em KaTeX_Main, Georgia, serif; }
.entry table .katex { font-size: 1em; }
.entry thead { border-bottom: 1px solid var(--ink); }
.entry th, .entry td { padding: 0.2rem 0.7rem; font-weight: normal; text-align: right; white-space: nowrap; }
`;
