import type { TransformType } from '../read/statement.js';

/** Where a transform is 1, and its derivatives are the moments. */
export function originOf(type: TransformType): 0 | 1 {
  return type === 'pgf' ? 1 : 0;
}
