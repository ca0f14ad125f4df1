import type { ChangeDesc } from '@codemirror/state';
import { inlineHtml } from '../write/report/typeset.js';
import type { Edit, Parameter } from '../write/results.js';
import { element, parseHtml, setChildren } from './dom.js';
import { fileAt, type Project } from './project.js';

/** What means the same number in LaTeX and in plain text. */
const NUMBER = /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:\/[1-9]\d*)?$/;

interface Field {
  readonly key: string;
  readonly label: HTMLLabelElement;
  readonly input: HTMLInputElement;
  /** The case and the line, where the name alone does not tell which number is meant. */
  readonly note: HTMLSpanElement;
  /** Where the number stands now, and how it is typed there. */
  at: Parameter['at'];
  typed: string;
}

function keyOf(parameter: Parameter): string {
  return JSON.stringify([parameter.latex, parameter.case]);
}

function plain(typed: string): string {
  return typed.replace(/^\\[dt]?frac\s*(?:\{(\d+)\}|(\d))\s*(?:\{(\d+)\}|(\d))$/, '$1$2/$3$4');
}

/** One more or less in the last digit of a decimal, or in the numerator of a fraction. */
function stepped(number: string, direction: 1 | -1): string {
  return number.replace(/^[^/]+/, (first) => {
    const decimals = first.split('.')[1]?.length ?? 0;
    return (Number(first) + direction / 10 ** decimals).toFixed(decimals);
  });
}

/** An input for each number that the sheet gives. It edits the sheet, so what is shown is what is saved. */
export class Parameters {
  private readonly list = element('div', { className: 'fields' });
  readonly element = element(
    'details',
    { className: 'parameters', open: true, hidden: true },
    element('summary', {}, 'Parameters'),
    this.list,
  );
  private fields: readonly Field[] = [];

  constructor(private readonly apply: (edit: Edit) => boolean) {}

  show(parameters: readonly Parameter[], project: Project): void {
    const old = new Set(this.fields);
    this.fields = parameters.map((parameter) => {
      const key = keyOf(parameter);
      const field = [...old].find((candidate) => candidate.key === key) ?? this.fieldOf(key, parameter);
      old.delete(field);
      const { file, start } = parameter.at;
      const line = () => `line ${fileAt(project, file)?.text.slice(0, start).split('\n').length}`;
      const isAmbiguous = parameters.some((other) => other !== parameter && keyOf(other) === key);
      field.note.textContent = [parameter.case, isAmbiguous && line()].filter(Boolean).join(', ');
      [field.at, field.typed] = [parameter.at, parameter.value];
      if (field.input !== document.activeElement) this.reset(field);
      return field;
    });
    setChildren(
      this.list,
      this.fields.map(({ label }) => label),
    );
    this.element.hidden = parameters.length === 0;
  }

  /** Follows an edit, since the user may type on before the next result is in. */
  follow(isEdited: (path: string) => boolean, changes: ChangeDesc): void {
    for (const field of this.fields) {
      const { file, start, end } = field.at;
      if (isEdited(file) && end <= changes.length)
        field.at = { file, start: changes.mapPos(start, -1), end: changes.mapPos(end, 1) };
    }
  }

  private reset({ input, typed }: Field): void {
    input.value = plain(typed);
    input.ariaInvalid = 'false';
  }

  private fieldOf(key: string, { latex, text, at, value, case: name }: Parameter): Field {
    const input = element('input', {
      ariaLabel: name === null ? text : `${text} in case ${name}`,
      autocomplete: 'off',
    });
    const note = element('span', { className: 'details' });
    const label = element('label', {}, ...parseHtml(inlineHtml(`${latex} =`)), ' ', input, ' ', note);
    const field = { key, label, input, note, at, typed: value };
    input.oninput = () => this.write(field);
    input.onblur = () => this.reset(field);
    input.onkeydown = (event) => {
      if ((event.key !== 'ArrowUp' && event.key !== 'ArrowDown') || !NUMBER.test(input.value)) return;
      event.preventDefault();
      input.value = stepped(input.value, event.key === 'ArrowUp' ? 1 : -1);
      this.write(field);
    };
    return field;
  }

  private write(field: Field): void {
    const after = field.input.value.trim();
    const written = NUMBER.test(after) && this.apply({ ...field.at, before: field.typed, after });
    if (written) field.typed = after;
    field.input.ariaInvalid = String(!written);
  }
}
