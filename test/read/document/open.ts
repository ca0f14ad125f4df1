import { InputError } from '../../../src/expr/errors.js';
import { textOf } from '../../../src/expr/span.js';
import { readDocument } from '../../../src/read/document/document.js';

/** Reads the first of `files`, with ways to see its equations as text: pieces are joined by ¦. */
export async function open(files) {
  const load = async (file, from) => {
    if (!(file in files)) throw new InputError(`no file ${file}`, from);
    return { file, text: files[file] };
  };
  const source = await load(Object.keys(files)[0], undefined);
  const document = await readDocument(source, load);
  const show = ({ pieces }) => pieces.map(textOf).join(' ¦ ');
  const equation = (label, line) => document.equation(label, { source, start: 0, end: 0 }, line);
  return {
    document,
    equation,
    cite: (label, line) => show(equation(label, line)),
    next: () => document.comments.map((comment) => show(comment.nextDisplay())),
  };
}

export const tex = (text) => open({ 'p.tex': text });
export const markdown = (text) => open({ 'p.md': text });
