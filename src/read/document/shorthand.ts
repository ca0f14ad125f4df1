import { isDisplayEnvironment } from './display.js';
import type { Macro } from './macro.js';

/** What a macro such as `\be`, `\ee` or `\eq{…}` does to a display. Arguments count from 1. */
export interface Shorthand {
  readonly opens: string | undefined;
  readonly closes: boolean;
  readonly labelArgument: number | undefined;
  readonly bodyArgument: number | undefined;
}

const shorthands = new WeakMap<Macro, Shorthand | undefined>();

export function shorthandOf(macro: Macro): Shorthand | undefined {
  if (!shorthands.has(macro)) shorthands.set(macro, classify(macro.body));
  return shorthands.get(macro);
}

function classify(body: string): Shorthand | undefined {
  const environments = (command: string) =>
    Array.from(
      body.matchAll(new RegExp(String.raw`\\${command} ?\{([\w*]+)\}`, 'g')),
      ([, name = '']) => name,
    );
  const opens = environments('begin').find(isDisplayEnvironment) ?? (/^\\\[/.test(body) ? '\\[' : undefined);
  const closes = environments('end').some(isDisplayEnvironment) || /(?<!\\)\\\]$/.test(body);
  const label = /\\label ?\{#(\d)\}/.exec(body)?.[1];
  const rest = body.replace(/\\(?:begin|end|label) ?\{[\w*#]+\}|\\[[\]]|\\(nonumber|notag|small)\b|\s/g, '');
  // Anything else in the body would be mathematics that is not typed where the macro is used.
  if (!(opens && closes ? /^#\d$/ : /^$/).test(rest) || (!opens && !closes && !label)) return undefined;
  return {
    opens,
    closes,
    labelArgument: label ? Number(label) : undefined,
    bodyArgument: rest ? Number(rest.slice(1)) : undefined,
  };
}
