/** What passes between the page and its worker. */
import type { TransformType } from '../read/statement.js';
import type { SheetResult } from '../write/results.js';
import type { Project } from './project.js';

export type Job =
  | {
      readonly kind: 'sheet';
      readonly project: Project;
      readonly cases: readonly string[];
      readonly steps: boolean;
    }
  | {
      readonly kind: 'moments';
      readonly transform: string;
      readonly type: TransformType;
      readonly order: number;
    };

export type Reply =
  | {
      readonly kind: 'progress';
      readonly done: number;
      readonly total: number;
      readonly label: string;
      /** What is finished so far. */
      readonly partial: SheetResult | undefined;
    }
  | { readonly kind: 'done'; readonly result: SheetResult }
  /** A fault of the tool or the browser, and not of the input. */
  | { readonly kind: 'failed'; readonly message: string };
