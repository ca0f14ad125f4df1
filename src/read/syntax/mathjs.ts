/** mathjs's parser, and no more of mathjs: this file is loaded only when a sheet has plain text in it. */
import { create, type MathNode, parseDependencies } from 'mathjs/number';

export const parse: (text: string) => MathNode = create({ ...parseDependencies }).parse;
