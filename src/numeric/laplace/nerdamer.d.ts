/** The build with every add-on has no types of its own. */
declare module 'nerdamer/all.min.js' {
  const nerdamer: { (expression: string): { toString(): string }; flush(): void };
  export default nerdamer;
}
