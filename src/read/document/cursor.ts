/** Reads TeX arguments from a text. Braces are paired once, so an unclosed one costs no search. */
export class Cursor {
  at = 0;
  private closers: Int32Array | undefined;

  constructor(readonly text: string) {}

  /** Moves past what the sticky `pattern` matches here. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match ?? undefined;
  }

  /** The offset of the brace that closes the one at `open`. */
  closerOf(open: number): number | undefined {
    if (!this.closers) {
      this.closers = new Int32Array(this.text.length);
      const opened: number[] = [];
      for (let at = 0; at < this.text.length; at++) {
        const character = this.text[at];
        if (character === '\\') at++;
        else if (character === '{') opened.push(at);
        else if (character === '}') {
          const partner = opened.pop();
          if (partner !== undefined) this.closers[partner] = at;
        }
      }
    }
    return this.closers[open] || undefined;
  }

  /** The contents of the `{…}` that comes next. */
  group(): string | undefined {
    const start = this.at;
    const close = this.take(/\s*\{/y) && this.closerOf(this.at - 1);
    const contents = close === undefined ? undefined : this.text.slice(this.at, close);
    this.at = close === undefined ? start : close + 1;
    return contents;
  }

  /** A group or, failing that, one command or character. */
  argument(): string | undefined {
    return this.group() ?? this.take(/\s*(\\[a-zA-Z@]+|\\.|[^\s{}])/y)?.[1];
  }

  /** The contents of the `[…]` that comes next. */
  optional(): string | undefined {
    return this.take(/\s*\[((?:[^[\]{}]|\{[^{}]{0,500}\}){0,500})\]/y)?.[1];
  }
}
