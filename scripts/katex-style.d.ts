/** KaTeX's stylesheet, with each font inside it. */
declare const style: string;
export default style;
