import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';

const KEYWORD =
  /^(?:title|lst|pgf|mgf|given|solve|unknown|assume|index|sweep|claim|erratum|derive|case|end|include|source|table|plot|minimize)(?=\s|$)/;

const sheet = StreamLanguage.define({
  startState: () => ({ inMath: false }),
  token(stream, state) {
    if (stream.string.slice(0, stream.pos).trim() === '' && stream.match(KEYWORD)) {
      state.inMath = false;
      return 'keyword';
    }
    if (/^\s*title\s/.test(stream.string) && stream.match(/^\S.*/)) return 'heading';
    if (stream.match(/^\$+/)) {
      state.inMath = !state.inMath;
      return 'meta';
    }
    if (state.inMath && stream.match(/^\\(?:[a-zA-Z]+|.)/)) return 'macroName';
    if (!state.inMath && stream.match(/^#.*/)) return 'comment';
    if (!state.inMath && stream.match(/^@\S+|^"[^"]*"/)) return 'labelName';
    stream.next();
    return null;
  },
  languageData: { commentTokens: { line: '#' }, closeBrackets: { brackets: [] } },
});

/** A `.tex` or `.md` file, in which the comments that are statements stand out. */
const manuscript = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^(?:%:|<!--:).*/)) return 'keyword';
    if (stream.match(/^\\(?:[a-zA-Z]+|.)/)) return 'macroName';
    stream.next();
    return null;
  },
  languageData: { closeBrackets: { brackets: [] } },
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: '#1f5fbf', fontWeight: '600' },
  { tag: tags.heading, fontWeight: '600' },
  { tag: tags.meta, color: '#737d89' },
  { tag: tags.macroName, color: '#0b6b78' },
  { tag: tags.comment, color: '#66707b', fontStyle: 'italic' },
  { tag: tags.labelName, color: '#8f5a00' },
]);

export function syntaxOf(name: string): Extension {
  return [/\.(?:tex|sty|md|markdown)$/i.test(name) ? manuscript : sheet, syntaxHighlighting(colours)];
}
