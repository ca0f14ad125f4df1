/**
 * mathjs's parser, and no more of mathjs: this file is loaded only when a sheet has plain text in it.
 * The parser is given plain records to build. mathjs's own nodes can also evaluate and print themselves, and
 * setting that up takes longer than checking a whole sheet.
 */
import * as mathjs from 'mathjs/number';
import type { MathNode } from 'mathjs/number';

type Parse = (text: string) => MathNode;

/** mathjs exports its factories for custom bundles, but declares no types for them. */
interface Factories {
  createParse(dependencies: object): Parse;
}

/** The fields of each kind of node, in the order of its constructor's arguments. */
const FIELDS = {
  AccessorNode: ['object', 'index'],
  ArrayNode: ['items'],
  AssignmentNode: [],
  BlockNode: [],
  ConditionalNode: [],
  ConstantNode: ['value'],
  FunctionAssignmentNode: [],
  FunctionNode: ['fn', 'args'],
  IndexNode: ['dimensions'],
  ObjectNode: [],
  OperatorNode: ['op', 'fn', 'args', 'implicit'],
  ParenthesisNode: ['content'],
  RangeNode: [],
  RelationalNode: ['conditionals', 'params'],
  SymbolNode: ['name'],
};

/** The parser tells nodes apart by `isNode` and by `isSymbolNode` and its like, on their prototypes. */
function nodeClass(type: string, fields: readonly string[]): unknown {
  function Node(this: Record<string, unknown>, ...values: unknown[]): void {
    fields.forEach((field, at) => (this[field] = values[at]));
  }
  Object.assign(Node.prototype, { type, isNode: true, [`is${type}`]: true });
  return Node;
}

/** Of the parser's signatures, only that for one string is wanted. */
const typed = Object.assign((_name: string, signatures: { string: Parse }) => signatures.string, {
  addConversion: () => undefined,
});

export const parse = (mathjs as unknown as Factories).createParse({
  ...Object.fromEntries(Object.entries(FIELDS).map(([type, fields]) => [type, nodeClass(type, fields)])),
  typed,
  numeric: (text: string) => Number(text),
  config: { number: 'number' },
});
