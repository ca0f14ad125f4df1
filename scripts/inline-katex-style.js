import style from './katex-style.js';

/** An esbuild plugin that makes '#katex-style' a constant, so that a bundle reads no file for it. */
export const inlineKatexStyle = {
  name: 'inline-katex-style',
  setup(build) {
    build.onResolve({ filter: /^#katex-style$/ }, () => ({ path: 'katex-style', namespace: 'inline' }));
    build.onLoad({ filter: /^katex-style$/, namespace: 'inline' }, () => ({
      contents: style,
      loader: 'text',
    }));
  },
};
