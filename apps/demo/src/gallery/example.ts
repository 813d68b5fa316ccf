import type { PriceOptions } from '@prophet/core';

/** A problem, and how to price it. */
export interface Posed {
  readonly file: object;
  readonly options?: Pick<PriceOptions, 'objective' | 'model'>;
  /** What really comes, if the file's forecast is wrong. */
  readonly truth?: object;
}

export interface Slider {
  readonly label: string;
  readonly min: number;
  readonly max: number;
  readonly step?: number;
  readonly start: number;
  /** Words for 0 and 1, where it is a switch between two things. */
  readonly words?: readonly [string, string];
}

export type Settings = Readonly<Record<string, number>>;

export interface Example {
  readonly id: string;
  readonly title: string;
  /** The draw that it opens on, if not the usual one. */
  readonly seed?: number;
  readonly sliders: Readonly<Record<string, Slider>>;
  /** Two sentences on what to notice. */
  notice(settings: Settings): string;
  build(settings: Settings): object;
  options?(settings: Settings): Posed['options'];
  truth?(settings: Settings): Posed['truth'];
  /** The same problem posed in other ways, whose exact figures are shown side by side. */
  rivals?(settings: Settings): Record<string, Posed>;
}

export const times = <T>(count: number, make: (i: number) => T): T[] =>
  Array.from({ length: count }, (_, i) => make(i));
export const outcomes = (...pairs: [number, number][]) => pairs.map(([value, probability]) => ({ value, probability }));
