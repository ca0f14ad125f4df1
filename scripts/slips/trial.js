/** Puts one slip into each of some true claims of a sheet, and sees what `check` makes of them. */
import { slip } from './slip.js';

const CLAIM = /^[ \t]*claim(?:\s+@(\S+))?\s+\$([^$]*)\$.*/gm;

const blankLines = (text) => text.replace(/[^\n]/g, '');

/** The sheet with each claim replaced by the formula that `texts` has for its line, or else left out. */
function withClaims(sheet, texts) {
  const labels = new Set([...sheet.matchAll(CLAIM)].map(([, label]) => label));
  return sheet
    .replace(CLAIM, (whole, _, formula, at) => {
      const text = texts.get(sheet.slice(0, at).split('\n').length);
      return text === undefined
        ? blankLines(whole)
        : whole.replace(formula, () => text.replaceAll('\n', ' ')) + blankLines(formula);
    })
    .replace(/^[ \t]*erratum @(\S+)(?:[^$\n]*\$[^$]*\$)+/gm, (whole, label) =>
      labels.has(label) ? blankLines(whole) : whole,
    );
}

/** The equations of a sheet that hold exactly as printed, each with a case in which it does. */
export async function trueClaims(check, sheet, options) {
  const { claims } = await check(sheet, options);
  return [...sheet.matchAll(CLAIM)].flatMap(({ 2: formula, index }) => {
    const line = sheet.slice(0, index).split('\n').length;
    const own = claims.filter((claim) => claim.line === line && claim.file === options.file);
    const isExact =
      own.length > 0 && own.every(({ verdict, method }) => verdict === 'holds' && method === 'exact');
    return isExact && !/[<>]|\\[lg]eq?\b/.test(formula)
      ? [{ line, formula, case: own[0].case, printed: own[0].printed }]
      : [];
  });
}

/** One outcome for each slip that can be read. The claims must be of one case. */
export async function trial(check, sheet, options, claims, random) {
  const cases = claims[0].case?.split('+') ?? [];
  // A claim outside the cases would be checked again in each of them.
  const model = cases.length > 0 ? sheet : sheet.replace(/^[ \t]*case\s[^]*?^[ \t]*end\b/gm, blankLines);
  const verdicts = async (texts) => {
    const { claims: results } = await check(withClaims(model, texts), { ...options, cases });
    const own = results.filter(({ file }) => file === options.file);
    return new Map(own.toReversed().map((result) => [result.line, result]));
  };
  let slips = claims.map((claim) => ({ claim, ...slip(claim.formula, random) })).filter(({ text }) => text);
  const texts = () => new Map(slips.map(({ claim, text }) => [claim.line, text]));
  const results = await verdicts(texts()).catch((error) => {
    if (!error.problems?.every(({ line }) => texts().has(line))) throw error;
    slips = slips.filter(({ claim }) => !error.problems.some(({ line }) => line === claim.line));
    return verdicts(texts());
  });
  const rechecked = [];
  for (const rank of [0, 1, 2]) {
    const mended = slips.flatMap(({ claim: { line } }) =>
      results
        .get(line)
        .repairs.slice(rank, rank + 1)
        .map(({ latex }) => [line, latex]),
    );
    if (mended.length > 0) rechecked.push(await verdicts(new Map(mended)));
  }
  const plain = (latex) => latex.replace(/\\(left|right)|[\s(){}]/g, '');
  const letters = (latex) => [...plain(latex)].sort().join('');
  return slips.map(({ claim, kind, summary }) => {
    const { verdict, repairs } = results.get(claim.line);
    return {
      place: `${options.file}:${claim.line}`,
      kind,
      summary,
      verdict,
      repairs,
      // A factor that is put back may stand elsewhere in its product.
      restored: repairs.some(({ corrected }) => letters(corrected) === letters(claim.printed)),
      allHold: repairs.every((_, rank) => rechecked[rank].get(claim.line).verdict === 'holds'),
    };
  });
}
