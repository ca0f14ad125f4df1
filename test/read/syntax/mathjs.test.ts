import fc from 'fast-check';
import { parse as fullParse } from 'mathjs/number';
import { expect, test } from 'vitest';
import { parse } from '../../../src/read/syntax/mathjs.js';

const FIELDS = [
  'type',
  'op',
  'implicit',
  'args',
  'content',
  'items',
  'fn',
  'object',
  'index',
  'dimensions',
  'params',
];

function shape(node) {
  if (Array.isArray(node)) return node.map(shape);
  if (typeof node !== 'object') return node;
  return Object.fromEntries(
    FIELDS.filter((field) => node[field]).map((field) => [field, shape(node[field])]),
  );
}

function outcome(parser, text) {
  try {
    return shape(parser(text));
  } catch (error) {
    return [error.message, error.char];
  }
}

test("the light nodes give the trees and the errors of mathjs's own", () => {
  const pieces = [...'xxx111+-*/^!<,()[]', '( x )', '[ x , 1 ]', '( 1 / 1 x )'];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 7 }), (tokens) => {
      expect(outcome(parse, tokens.join(' '))).toEqual(outcome(fullParse, tokens.join(' ')));
    }),
    { seed: 7, numRuns: 3000 },
  );
});
