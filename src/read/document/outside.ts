import type { Display, Label } from './display.js';
import { numberAfter, numberAlone, tagName } from './number.js';

/** The text between two displays, or between one and an end of its file. */
export interface Gap {
  /** Labels that can only belong to the display above, and to the one below. */
  readonly above: readonly Label[];
  readonly below: readonly Label[];
  /** A `\label` just before a display, which may as well be a theorem's. */
  readonly heading: Label | undefined;
  /** A number on a line of its own next to each display. It is the same one if nothing else is between. */
  readonly under: Label | undefined;
  readonly over: Label | undefined;
  /** Which display that same number is closer to, where a blank line tells. */
  readonly nearer: 'above' | 'below' | undefined;
  readonly prose: boolean;
}

const COMMAND_AFTER = /^\s*(?:\\(?<kind>label|tag)\*?\{(?<name>[^{}]*)\}|\{ ?#(?<id>[^\s{}]+)[^{}]*\})/;
const COMMAND_BEFORE = /\\(?<kind>label|tag)\*?\{(?<name>[^{}]*)\}\s*$/;
const SPACING = /\\(?:noindent|newpage|clearpage|pagebreak|(?:small|med|big)skip|vspace\*?\{[^{}]*\})|[\s>]/g;
/** What a scan leaves at a page break: a rule, a page number, an anchor or a picture. */
const PAGE_BREAK =
  /^(?:[-*_ ]{3,80}|[-– ]{0,3}\d{1,4}[-– ]{0,3}|(?:<[^<>\n]{1,80}>){1,4}|!\[[^\]\n]{0,80}\]\(\S{0,200}\))$/gm;
const REACH = 300;

export function gapBetween(above: Display | undefined, below: Display | undefined, either: Display): Gap {
  const { source, masked } = either;
  let [start, end] = [above?.end ?? 0, below?.start ?? masked.length];
  const label = (name: string, kind: Label['kind'], from: number, to: number): Label => {
    const space = /^\s*/.exec(masked.slice(from, to))?.[0].length ?? 0;
    return {
      name: kind === 'tag' ? tagName(name) : name,
      kind,
      span: { source, start: from + space, end: to },
    };
  };
  const ahead = () => masked.slice(start, Math.min(end, start + REACH));
  const behind = () => masked.slice(Math.max(start, end - REACH), end);

  const labels: { above: Label[]; below: Label[] } = { above: [], below: [] };
  let heading: Label | undefined;
  if (above) {
    const number = numberAfter(ahead().split('\n', 1)[0] ?? '');
    if (number) labels.above.push(label(number.name, 'number', start, (start += number.length)));
    const command = COMMAND_AFTER.exec(ahead());
    const { kind, name, id } = command?.groups ?? {};
    if (command && !/\n[ \t]*\n/.test(command[0]))
      labels.above.push(
        label(name ?? id ?? '', kind === 'tag' ? 'tag' : 'label', start, (start += command[0].length)),
      );
  }
  if (below) {
    const text = behind();
    const line = text.slice(text.lastIndexOf('\n') + 1);
    const number = text.includes('\n') || end <= REACH ? numberAlone(line) : undefined;
    if (number) labels.below.push(label(number, 'number', end - line.length, end));
    if (number) end -= line.length;
    const command = COMMAND_BEFORE.exec(behind());
    if (command?.groups) {
      const kind = command.groups.kind === 'tag' ? 'tag' : 'label';
      const found = label(command.groups.name ?? '', kind, end - command[0].length, end);
      if (kind === 'tag') labels.below.push(found);
      else heading = found;
      end -= command[0].length;
    }
  }

  const lineAt = (from: number, text: string | undefined) => {
    const name = text === undefined ? undefined : numberAlone(text);
    return name && text ? label(name, 'number', from, from + text.length) : undefined;
  };
  const first = /^(\s*\n)(.+)/.exec(ahead());
  const under = above && first ? lineAt(start + (first[1]?.length ?? 0), first[2]) : undefined;
  const trimmed = behind().trimEnd();
  const lastLine = trimmed.slice(trimmed.lastIndexOf('\n') + 1);
  const lastStart = Math.max(start, end - REACH) + trimmed.length - lastLine.length;
  const over = below && lineAt(lastStart, lastLine);
  const same = under !== undefined && under.span.start === over?.span.start;
  const breaks = (from: number, to: number) => masked.slice(from, to).split('\n').length;
  const lean = same ? breaks(start, under.span.start) - breaks(under.span.end, end) : 0;
  return {
    above: labels.above,
    below: labels.below,
    heading,
    under,
    over: same ? under : over,
    nearer: lean < 0 ? 'above' : lean > 0 ? 'below' : undefined,
    prose: !same && masked.slice(start, end).replace(PAGE_BREAK, '').replace(SPACING, '') !== '',
  };
}
