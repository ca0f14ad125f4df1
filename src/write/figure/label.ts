/** Mathematics as styled runs of Unicode text, which any SVG viewer can set. */
import katex from 'katex';
import { escapeXml } from '../escape/markup.js';
import type { Printed } from '../results.js';

export interface Run {
  readonly text: string;
  readonly italic: boolean;
  /** How far above the baseline, in ems of the label. */
  readonly rise: number;
}

interface MathElement {
  readonly tag: string;
  readonly attributes: string;
  text: string;
  readonly children: MathElement[];
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', '#x27': "'" };
const COMBINING: Readonly<Record<string, string>> = {
  ˉ: '\u0304',
  '‾': '\u0305',
  '^': '\u0302',
  '~': '\u0303',
  '˙': '\u0307',
};
const SCRIPT_SIZE = 0.72;
const HALF_HEIGHT = 0.34;

/** KaTeX's MathML is regular enough to read without an XML parser, which a worker does not have. */
function parseMathml(mathml: string): MathElement {
  const root: MathElement = { tag: 'mrow', attributes: '', text: '', children: [] };
  const open = [root];
  for (const [, closing, tag = '', attributes = '', text = ''] of mathml.matchAll(
    /<(\/?)(\w+)([^>]*)>([^<]*)/g,
  )) {
    if (closing) {
      open.pop();
      continue;
    }
    const decoded = text.replace(/&([#\w]+);/g, (entity, name: string) => ENTITIES[name] ?? entity);
    const element = { tag, attributes, text: decoded, children: [] };
    open.at(-1)?.children.push(element);
    if (!attributes.endsWith('/')) open.push(element);
  }
  return root;
}

function runsOf(element: MathElement | undefined, rise: number): Run[] {
  if (!element) return [];
  const upright = (text: string): Run => ({ text, italic: false, rise });
  const child = (at: number, by = 0) => runsOf(element.children[at], rise + by);
  const operand = (runs: Run[]) =>
    runs.filter((run) => run.rise === rise).length > 1 ? [upright('('), ...runs, upright(')')] : runs;
  const { tag, text, attributes, children } = element;
  switch (tag) {
    case 'annotation':
      return [];
    case 'mi':
      return [{ text, italic: /^\p{L}$/u.test(text) && !attributes.includes('mathvariant'), rise }];
    case 'mo':
      if (rise === 0 && /^[=<>≤≥≠≈∼]$/.test(text)) return [upright(` ${text} `)];
      return [upright(rise === 0 && /^[,;]$/.test(text) ? `${text} ` : text.replace('\u2061', ''))];
    case 'mn':
    case 'mtext':
      return [upright(text.replaceAll('\u00a0', ' '))];
    case 'mspace':
      return [upright(' ')];
    case 'msub':
    case 'munder':
      return [...child(0), ...child(1, -0.22)];
    case 'msup':
      return [...child(0), ...child(1, 0.38)];
    case 'msubsup':
    case 'munderover':
      return [...child(0), ...child(1, -0.22), ...child(2, 0.38)];
    case 'mover': {
      const accent = COMBINING[children[1]?.text ?? ''];
      if (!accent) return [...child(0), ...child(1, 0.38)];
      return child(0).map((run) => (run.rise === rise ? { ...run, text: run.text + accent } : run));
    }
    case 'mfrac':
      return [...operand(child(0)), upright('/'), ...operand(child(1))];
    case 'msqrt':
      return [upright('√'), ...operand(children.flatMap((inner) => runsOf(inner, rise)))];
    case 'mroot':
      return [...child(1, 0.38), upright('√'), ...operand(child(0))];
    default:
      return children.flatMap((inner) => runsOf(inner, rise));
  }
}

export function plainLabel(text: string): Run[] {
  return [{ text, italic: false, rise: 0 }];
}

/** The formula's runs, or its plain text where KaTeX cannot read it. */
export function mathLabel({ latex, text }: Printed): Run[] {
  try {
    return runsOf(parseMathml(katex.renderToString(latex, { output: 'mathml', strict: 'ignore' })), 0);
  } catch (error) {
    if (error instanceof katex.ParseError) return plainLabel(text);
    throw error;
  }
}

/** The content of an SVG `text` element of the given font size, centred vertically on its position. */
export function labelToSvg(runs: readonly Run[], size: number): string {
  return runs
    .filter(({ text }, at) => text !== '' && !(text === ' ' && runs[at - 1]?.text.endsWith(' ')))
    .map(({ text, italic, rise }, at, shown) => {
      const drop = ((shown[at - 1]?.rise ?? HALF_HEIGHT) - rise) * size;
      const attributes = [
        italic ? ' font-style="italic"' : '',
        rise === 0 ? '' : ` font-size="${(size * SCRIPT_SIZE).toFixed(1)}"`,
        drop === 0 ? '' : ` dy="${drop.toFixed(1)}"`,
      ];
      return `<tspan${attributes.join('')}>${escapeXml(text)}</tspan>`;
    })
    .join('');
}

/** The length of the longest of some labels, in characters of full size. */
export function longestLabel(labels: readonly Printed[]): number {
  const length = (runs: readonly Run[]) =>
    runs.reduce((sum, { text, rise }) => sum + text.length * (rise === 0 ? 1 : SCRIPT_SIZE), 0);
  return Math.max(0, ...labels.map((label) => length(mathLabel(label))));
}

/** How many characters the sample of a line and the space after an entry take in a legend. */
export const LEGEND_SAMPLE = 9;

/** How many columns a legend can have in `width` characters, with its rows as even as they can be. */
export function legendColumns(labels: readonly Printed[], width: number): number {
  const fitting = Math.max(1, Math.floor(width / (longestLabel(labels) + LEGEND_SAMPLE)));
  return Math.ceil(labels.length / Math.ceil(labels.length / fitting)) || 1;
}
