export { analyse } from './analyse.js';
export { check } from './check.js';
export { derive, moments } from './derive.js';
export { SheetError } from './errors.js';
