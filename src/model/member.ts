import { spell } from '../expr/name.js';
import type { Name } from '../expr/tree.js';
import type { Index } from './index-form.js';
import type { Member } from './term.js';

export function member(name: Name, indices: readonly Index[] = []): Member {
  if (indices.length === 0) return { key: name.stem, name, indices };
  let next = 0;
  return {
    key: name.stem.replace(/#/g, () => indices[next++]?.key ?? ''),
    name: { ...name, indices: indices.map((index) => index.toExpr()) },
    indices,
  };
}

/** The name as a user would type it in plain text. */
export function spelling({ name, indices }: Member): string {
  return spell(name, indices.map(String));
}

/** The name for a message, where a star is easier to read than its plain spelling. */
export function mention(named: Member): string {
  return spelling(named).replace('__star', '*');
}
