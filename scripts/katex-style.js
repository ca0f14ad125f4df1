// What the import '#katex-style' means when the source runs unbundled. The build inlines its value.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const stylesheet = createRequire(import.meta.url).resolve('katex/dist/katex.min.css');

/** KaTeX's stylesheet, with each font inside it as WOFF2. */
export default readFileSync(stylesheet, 'utf8').replace(/src:url\(([^)]+\.woff2)\)[^;}]*/g, (_, font) => {
  const data = readFileSync(join(dirname(stylesheet), font), 'base64');
  return `src:url(data:font/woff2;base64,${data}) format("woff2")`;
});
