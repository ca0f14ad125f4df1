/** Single slips, made in the text of a formula with no help from the reader that is to find them. */

const SCRIPT = String.raw`(?:[_^](?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[a-zA-Z]+|[^\s\\{]))`;
const SYMBOL = String.raw`(?:\\(?:lambda|rho|alpha|mu)(?![a-z])|(?<![\\a-zA-Z]|\\[a-z]+)[bgrRm](?![a-z]{2}))${SCRIPT}*(?![[(])`;
const MOMENT = String.raw`E(?:\[[^[\]|]*\]|\([^()|]*\))(?:\^\d)?(?!_)`;
const BRACKET = String.raw`(?<![a-zA-Z*\]]|\\left)\(1 ?[-+] ?\\rho${SCRIPT}*\)(?:\^\d)?`;
const FACTOR = `${MOMENT}|${SYMBOL}|${BRACKET}`;

const other = (digit, random) =>
  Number(digit) > 2 && random() < 0.5 ? Number(digit) - 1 : Number(digit) + 1;

/** Each kind is a pattern, what a match becomes, and whether the match may lie inside a script. */
const KINDS = {
  exponent: [
    [
      /(?<=[)\]}a-z])\^([2-8])(?![\])])/g,
      (match, random) => (random() < 0.3 ? ' ' : `^${other(match[1], random)}`),
      true,
    ],
    [/\\(?:lambda|rho)(?:_[a-zA-Z\d])?(?![a-z_^])/g, ([found]) => `${found}^2`],
  ],
  coefficient: [[/(?<![\d.])[1-8](?![\d.])/g, ([digit], random) => `${other(digit, random)}`]],
  sign: [[/[-+]/g, ([sign]) => (sign === '+' ? '-' : '+')]],
  index: [
    [/(?<=[_,]\{?)p ?- ?1/g, () => 'p', true],
    [/_p(?![a-z])/g, () => '_{p-1}', true],
    [/(?<=\\sum_\{[a-z]=)(1|p)(?=\})/g, ([from]) => (from === '1' ? '2' : 'p+1'), true],
    [
      /(?<=\\(?:lambda|alpha|rho|mu))_([HN12])/g,
      ([, old]) => `_${{ H: 'N', N: 'H', 1: 2, 2: 1 }[old]}`,
      true,
    ],
  ],
  decoration: [
    [/\^\+/g, (_, random) => (random() < 0.5 ? '^-' : ' '), true],
    [/\^\{\+\(/g, () => '^{(', true],
  ],
  order: [
    [/(?<=\^\{\+?\()[23](?=\)\})/g, ([digit]) => (digit === '2' ? '3' : '2'), true],
    [/(?<=E[[(][A-Z](?:_\w)?\^)[23](?=[\])])/g, ([digit]) => (digit === '2' ? '3' : '2'), true],
  ],
  'power for moment': [
    [
      /E([[(])([A-Z](?:_\w)?)\^(\d)([\])])(?![_^])/g,
      ([, open, name, order, close]) => `E${open}${name}${close}^${order}`,
    ],
    [
      /E([[(])([A-Z](?:_\w)?)([\])])\^(\d)/g,
      ([, open, name, close, order]) => `E${open}${name}^${order}${close}`,
    ],
  ],
  'missing factor': [
    [
      new RegExp(
        String.raw`(?:${FACTOR})(?![_^])(?=\s*(?:${FACTOR}))|(?<=[\w)\]]\s*)(?<!\\[a-z]+\s*)(?:${FACTOR})(?![_^])`,
        'g',
      ),
      () => ' ',
    ],
  ],
  'extra factor': [
    [
      new RegExp(FACTOR, 'g'),
      ([found], random, text) =>
        `${text.includes('\\rho') && random() < 0.5 ? '\\rho' : '\\lambda'} ${found}`,
    ],
  ],
};

/** A seeded source of numbers in [0, 1), by Park and Miller's generator. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** `text` with one slip after its first equals sign, or undefined if it has no place for one. */
export function slip(text, random) {
  const blank = (found) => '#'.repeat(found.length);
  const words = text.replace(/\\text\{[^{}]*\}(\[[^\]]*\])?/g, blank);
  const outside = words.replace(new RegExp(SCRIPT, 'g'), blank);
  const start = outside.indexOf('=');
  const choices = Object.entries(KINDS).flatMap(([kind, forms]) => {
    const places = forms.flatMap(([pattern, change, inScript]) =>
      [...text.matchAll(pattern)]
        .filter(({ index }) => index > start && (inScript ? words : outside)[index] !== '#')
        .map((match) => ({ kind, match, change })),
    );
    return places.length > 0 ? [places] : [];
  });
  const pick = (items) => items[Math.floor(random() * items.length)];
  if (start < 0 || choices.length === 0) return undefined;
  const { kind, match, change } = pick(pick(choices));
  const [before, after] = [match[0], change(match, random, text)];
  const context = text.slice(Math.max(0, match.index - 20), match.index).replace(/\s+/g, ' ');
  return {
    kind,
    text: text.slice(0, match.index) + after + text.slice(match.index + before.length),
    summary: `${context}«${before} → ${after}»`,
  };
}
