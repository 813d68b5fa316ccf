export { edgeCliqueCover } from './cliques';
export { type D2, type D2Options, d2 } from './d2';
export { fromEdges } from './edges';
export type { Graph } from './graph';
export { fromIntervals, type Interval } from './intervals';
export { type IntervalColumns, type IntervalOptions, maximalOverlaps, type Overlaps } from './intervals/overlaps';
export type { Spans } from './intervals/search';
export { fromSpans, type SpanGraph } from './intervals/spans';
export { union } from './union';
