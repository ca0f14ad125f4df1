import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src/algebra/budget.js';
import { sub } from '../../../src/expr/build.js';
import { textOf } from '../../../src/expr/span.js';
import { Model } from '../../../src/model/model.js';
import { readSheet } from '../../../src/read/sheet.js';
import { toLatex } from '../../../src/write/latex.js';
import { toText } from '../../../src/write/text.js';

const tokens = (latex) => latex.match(/\\[A-Za-z]+|\S/g).length;

const MOMENT_FORMULAS = {
  'baba-1987': '13 14 15 19 20 22 23 26 27 29 30',
  'kawasaki-1999': '2a 2b 2c 14b 14c 14d 16c 16d 28b 28c 30b 30c 33b 33c 35b 35c 38b 38c 40b 40c',
  'takagi-1992': '11 26',
};

describe.each(Object.entries(MOMENT_FORMULAS))('%s', async (paper, labels) => {
  const file = `derivations/${paper}.stj`;
  const sheet = await readSheet(file, readFileSync(file), { quantities: ['lambda'] });
  const models = new Map();

  test.each(labels.split(' '))(
    'ours is at most 1.2 times as long as (%s), and reads back equal to it',
    (label) => {
      const claim = sheet.statements.find((each) => each.kind === 'claim' && each.label === label);
      const formula = claim.correction ?? claim.formula;
      const [quantity, printed] = [formula.members[0], formula.members.at(-1)];
      if (!models.has(claim.case))
        models.set(claim.case, Model.of(sheet, claim.case ? [claim.case] : [], new Budget()));
      const model = models.get(claim.case);
      const [scope] = model.instances([quantity]);
      const term = model.lower(quantity, scope);
      const ours = model.writer.write(model.exact.valueOf(term), term, scope);

      expect(tokens(toLatex(ours))).toBeLessThanOrEqual(1.2 * tokens(textOf(printed.span)));
      expect(toLatex(ours)).not.toMatch(/E\[W|E\[Y/);
      for (const [text, syntax] of [
        [toLatex(ours), 'latex'],
        [toText(ours), 'plain'],
      ]) {
        const [, back] = sheet.reread(`0 = ${text}`, { ...formula, syntax }).members;
        expect(model.exact.isZero(model.exact.valueOf(model.lower(sub(back, printed), scope))), text).toBe(
          true,
        );
      }
    },
    60_000,
  );
});
