export { analyse } from './analyse.js';
export { check } from './check.js';
export { derive, moments } from './derive.js';
export { SheetError } from './errors.js';
export { drawFigure, report } from './report.js';
export { starterSheet } from './starter.js';
