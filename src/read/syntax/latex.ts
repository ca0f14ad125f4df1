/** LaTeX as atoms. */
import { InputError } from '../../expr/errors.js';
import { isGreek } from '../../expr/name.js';
import { type Span, textOf } from '../../expr/span.js';
import type { Macros } from '../document/macro.js';
import {
  asArguments,
  type Atom,
  atom,
  type Atoms,
  cover,
  isBare,
  isLettering,
  isRelation,
  isSign,
  type Lettering,
  type Run,
  runOf,
  sign,
} from './atom.js';
import { pairBrackets, withoutLayout } from './brackets.js';
import { ACCENTS, SIGNS } from './commands.js';
import { parseTex, type TexNode, type TexTree } from './katex.js';
import { joinSymbols } from './symbols.js';
import { type FormulaText, greekName } from './unicode.js';

export function latexAtoms(formula: FormulaText, macros: Macros): Atoms {
  const tree = parseTex(formula, macros);
  const reader = new NodeReader(tree);
  return pairBrackets(joinSymbols(reader.flat(tree.nodes, formula.span(0, formula.text.length))));
}

function bodyOf({ body }: TexNode): readonly TexNode[] {
  return body === undefined ? [] : 'type' in body ? [body] : body;
}

function symbol(typed: string, span: Span): Atom {
  const known = SIGNS.get(typed);
  if (known) return sign(known, span);
  if (/^\d$/.test(typed)) return atom({ kind: 'digits', text: typed }, span);
  const text = greekName(typed) ?? typed.replace(/^\\(var(?=[A-Z]))?/, '');
  if (!isGreek(text) && !/^[A-Za-z]$/.test(typed) && !greekName(typed)) return sign(typed, span);
  return atom(
    { kind: 'letter', text, latex: isGreek(text) ? `\\${text}` : text, accents: [], upright: false },
    span,
  );
}

function word(text: string, latex: string, span: Span): Lettering {
  return atom(
    { kind: /^[A-Za-z]$/.test(text) ? 'letter' : 'word', text, latex, accents: [], upright: true },
    span,
  );
}

/** In `\mathrm{GN}(z)` the letters that touch are one word. */
function joinWords(items: Atoms, command: string): Atom[] {
  const joined: Atom[] = [];
  for (const item of items) {
    const last = joined.at(-1);
    if (item.kind !== 'letter' || isGreek(item.text) || item.accents.length > 0) joined.push(item);
    else {
      const before = isLettering(last) && last.upright && isBare(last) ? last : undefined;
      const text = (before?.text ?? '') + item.text;
      const { kind, latex } = word(text, `${command}{${text}}`, item.core);
      const start = before ? (joined.pop() ?? item) : item;
      const [span, core] = [cover(start.span, item.span), cover(start.span, item.core)];
      joined.push({ ...item, kind, text, latex, upright: true, span, core });
    }
  }
  return joined;
}

/** A lone atom takes in the braces or the command round it, so that an edit can replace all of it. */
function widen(items: Atoms, span: Span): Atoms {
  const [only, other] = items;
  return only && !other ? [{ ...only, span, core: isBare(only) ? span : only.core }] : items;
}

class NodeReader {
  constructor(private readonly tree: TexTree) {}

  /** The atoms of these nodes, with brackets not yet paired. `around` places a node that has no span. */
  flat(nodes: readonly TexNode[], around: Span): Atom[] {
    const items: Atom[] = [];
    for (const node of nodes) this.append(items, node, around);
    return items;
  }

  private run(node: TexNode | null | undefined, around: Span): Run {
    const span = (node && this.tree.spanOf(node)) ?? around;
    const nodes = node?.type === 'ordgroup' ? bodyOf(node) : node ? [node] : [];
    return { items: pairBrackets(joinSymbols(this.flat(nodes, span))), span };
  }

  private argument(node: TexNode | null | undefined, around: Span): Run {
    const { items, span } = this.run(node, around);
    return { items: withoutLayout(items), span };
  }

  private append(items: Atom[], node: TexNode, around: Span): void {
    const span = this.tree.spanOf(node) ?? around;
    if (node.type === 'supsub') return this.appendScripts(items, node, span);
    const last = items.at(-1);
    // The braces of `\exp{a+b}` and `\mathbb{E}{X(X-1)}` are not printed, but they say what is meant.
    const isOperand = isLettering(last) && last.upright && isBare(last) && /^(E|exp|log|ln)$/.test(last.text);
    const atoms = this.read(node, span);
    if (node.type === 'ordgroup' && isOperand && atoms.length > 1 && !isSign(atoms[0], '(', '[', '{'))
      items.push(atom({ kind: 'bracket', open: '(', items: this.argument(node, span).items }, span));
    else for (const item of atoms) items.push(item);
  }

  private appendScripts(items: Atom[], node: TexNode, span: Span): void {
    const start = items.length;
    if (node.base) this.append(items, node.base, span);
    if (node.base?.type === 'horizBrace') return;
    if (node.base?.type === 'ordgroup' && items.length > start + 1) refuseLooseSum(items.slice(start), span);
    while (isSign(items.at(-1), 'space')) items.pop();
    const rest = { ...span, start: Math.max(span.start, Math.min(items.at(-1)?.span.end ?? 0, span.end)) };
    // A macro's empty argument leaves an empty script.
    const [sub, sup] = [node.sub, node.sup]
      .map((it) => it && this.script(it, rest))
      .map((run) => (run?.items.length ? run : undefined));
    // The primes of `G^{'}` and `B^{*'}` are raised twice over.
    const arePrimes = !sub && sup?.items.every((item) => isSign(item, 'prime'));
    if (arePrimes && (items.length === 0 || isSign(items.at(-1), '*', '+', '-', 'prime')))
      return void items.push(...(sup?.items ?? []));
    const base = items.pop();
    if (!base) throw new InputError('this script has nothing to stand on', span);
    items.push({
      ...base,
      span: cover(base.span, span),
      sub:
        sub && base.sub
          ? runOf([...base.sub.items, sign(',', sub.span), ...sub.items], span)
          : (sub ?? base.sub),
      sups: sup ? [...base.sups, sup] : base.sups,
    });
  }

  /** The rows of a `\substack` are a list. */
  private script(node: TexNode, around: Span): Run {
    const { items, span } = this.run(node, around);
    return {
      items: withoutLayout(items.map((item) => (isSign(item, 'row') ? sign(',', item.span) : item))),
      span,
    };
  }

  private read(node: TexNode, span: Span): Atoms {
    switch (node.type) {
      case 'mathord':
      case 'textord':
      case 'atom':
        return [symbol(node.text ?? '', span)];
      case 'delimsizing':
      case 'middle':
        return node.delim === '.' ? [] : [symbol(node.delim ?? '', span)];
      case 'spacing':
        return [sign('space', span)];
      case 'kern': {
        const { number = 0, unit = '' } = node.dimension ?? {};
        return [
          sign(number >= ({ mu: 18, pt: 10, mm: 3, cm: 0.3, in: 0.1 }[unit] ?? 1) ? 'gap' : 'space', span),
        ];
      }
      case 'ordgroup':
        return widen(this.flat(bodyOf(node), span), span);
      case 'mclass':
        return this.stacked(this.flat(bodyOf(node), span), span);
      case 'styling':
      case 'sizing':
      case 'color':
      case 'lap':
        return this.flat(bodyOf(node), span);
      case 'htmlmathml':
        return this.flat(node.mathml ?? [], span);
      case 'horizBrace':
        return this.flat(node.base ? [node.base] : [], span);
      case 'leftright':
        return this.fenced(node, span);
      case 'genfrac':
        return [this.fraction(node, span)];
      case 'sqrt': {
        const degree = node.index ? this.argument(node.index, span) : undefined;
        const body = this.argument(bodyOf(node)[0], span);
        if (body.items.length === 0) throw new InputError('this root is empty', span);
        return [atom({ kind: 'root', body, degree }, span)];
      }
      case 'op':
        if (!node.name) return this.flat(bodyOf(node), span);
        return [SIGNS.has(node.name) ? symbol(node.name, span) : word(node.name.slice(1), node.name, span)];
      case 'operatorname':
        return widen(joinWords(this.flat(bodyOf(node), span), '\\operatorname'), span);
      case 'text':
        return this.text(node, span);
      case 'font':
        return this.font(node, span);
      case 'accent':
        return this.accented(node.label ?? '', node.base, span);
      case 'overline':
      case 'underline':
        return this.accented(`\\${node.type}`, bodyOf(node)[0], span);
      default:
        throw new InputError(
          `${/\\\w+/.exec(textOf(span))?.[0] ?? 'this'} cannot be read in a formula`,
          span,
        );
    }
  }

  /** `\stackrel{\text{def}}{=}` is an equals sign, but equality in distribution is not. */
  private stacked(items: Atoms, span: Span): Atoms {
    const [only] = items;
    if (!only || items.length > 1 || !isRelation(only) || isBare(only)) return widen(items, span);
    const label = only.sups
      .flatMap((sup) => sup.items.map((item) => ('text' in item ? item.text : '')))
      .join('');
    const inLaw = /^([dDL]|dist.*|law|st)$/.test(label);
    return [sign(inLaw || only.kind !== 'sign' ? 'equal in distribution' : only.text, span)];
  }

  private fraction(node: TexNode, span: Span): Atom {
    const isBinomial = !node.hasBarLine && node.leftDelim === '(';
    if (!isBinomial && (!node.hasBarLine || node.leftDelim))
      throw new InputError('this stack is neither a fraction nor a binomial coefficient', span);
    const [above, below] = [this.argument(node.numer, span), this.argument(node.denom, span)];
    // The parts of `a \over b` have no braces to give their place.
    const placed = (run: Run) => (run.span === span ? runOf(run.items, span) : run);
    const parts = { above: placed(above), below: placed(below) };
    const whole = this.tree.spanOf(node) ? span : cover(parts.above.span, parts.below.span);
    return atom({ kind: isBinomial ? 'binomial' : 'fraction', ...parts }, whole);
  }

  private fenced(node: TexNode, span: Span): Atoms {
    const items = this.flat(bodyOf(node), span);
    const typed = textOf(span);
    const opening = /^\\left\s*(\\[a-zA-Z]+|\\?.)/.exec(typed)?.[0].length ?? typed.length;
    const closing = /\\right\s*(\\[a-zA-Z]+|\\?.)\s*$/.exec(typed)?.index ?? 0;
    const left = symbol(node.left ?? '.', { ...span, end: span.start + opening });
    const right = symbol(node.right ?? '.', { ...span, start: span.start + closing });
    const inside = () => withoutLayout(pairBrackets(joinSymbols(items)));
    if (isSign(right, '|') && isSign(left, '|'))
      return [atom({ kind: 'bracket', open: '|', items: inside() }, span)];
    if (isSign(right, '|') && isSign(left, '.'))
      return [atom({ kind: 'bracket', open: '', items: inside() }, span), right];
    const first = items.find((item) => !isSign(item, 'space'));
    if (isSign(left, '{') && isSign(right, '.') && isSign(first, 'array'))
      return [sign('cases', left.span), ...items, sign('end of cases', right.span)];
    return [...(isSign(left, '.') ? [] : [left]), ...items, ...(isSign(right, '.') ? [] : [right])];
  }

  private text(node: TexNode, span: Span): Atoms {
    const items: Atom[] = [];
    let typed = '';
    const flush = (): void => {
      const [, text = '', stop] = /^(.*?)\s*([.,;]?)$/s.exec(typed.trim()) ?? [];
      if (text)
        items.push(
          /^\d+$/.test(text) ? atom({ kind: 'digits', text }, span) : word(text, `\\text{${text}}`, span),
        );
      if (stop) items.push(sign(stop, span));
      typed = '';
    };
    const visit = (part: TexNode): void => {
      if (part.type === 'spacing' || part.type === 'kern') typed += ' ';
      else if (part.text !== undefined) typed += part.text;
      else if (part.type !== 'styling') bodyOf(part).forEach(visit);
      else {
        flush();
        this.append(items, part, span);
      }
    };
    bodyOf(node).forEach(visit);
    flush();
    return items.length > 0 ? items : [sign('space', span)];
  }

  private font(node: TexNode, span: Span): Atoms {
    const command = `\\${node.font ?? ''}`;
    const [body] = bodyOf(node);
    const items = this.flat(body?.type === 'ordgroup' ? bodyOf(body) : bodyOf(node), span);
    const words = widen(joinWords(items, command), span);
    const suffix = ACCENTS.get(command);
    if (!suffix) return words;
    // Every typeface of E and P is the same operator.
    return words.map((item) => {
      if (item.kind !== 'letter' || (/^[EP]$/.test(item.text) && suffix !== 'cal')) return item;
      const latex = isGreek(item.text) ? `${command}{${item.latex}}` : item.latex;
      return { ...item, latex, upright: false, accents: [...item.accents, suffix] };
    });
  }

  private accented(command: string, base: TexNode | null | undefined, span: Span): Atoms {
    const suffix = ACCENTS.get(command);
    const body = this.argument(base, span);
    const [first, ...rest] = body.items;
    const isCall = rest.length === 1 && asArguments(rest[0]) !== undefined;
    const hasPower = first?.sups.some(({ items }) => items.some((item) => item.kind !== 'sign'));
    if (suffix === 'bar' && (!isLettering(first) || hasPower || rest.length > 0))
      return [atom({ kind: 'overline', body }, span)];
    const letters = body.items.every((item) => item.kind === 'letter');
    const [name, other] =
      letters && rest.length > 0 ? joinWords(body.items, '\\mathit') : [first, isCall ? undefined : rest[0]];
    if (!suffix || !isLettering(name) || other)
      throw new InputError('an accent can stand only on a name', span);
    const marked = { ...name, latex: `${command}{${name.latex}}`, accents: [...name.accents, suffix] };
    if (!isCall) return widen([marked], span);
    return [marked, ...rest].map((item) => ({ ...item, span, core: span }));
  }
}

/** `{a+b}^2` is printed as a+b², which is seldom what was meant. */
function refuseLooseSum(items: Atoms, span: Span): void {
  let depth = 0;
  for (const item of items) {
    depth += isSign(item, '(', '[', '{') ? 1 : isSign(item, ')', ']', '}') ? -1 : 0;
    if (depth === 0 && isSign(item, '+', '-', '/'))
      throw new InputError(
        'braces are not printed, so it is unclear what this script stands on: use brackets',
        span,
      );
  }
}
