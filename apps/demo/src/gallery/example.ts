export interface Slider {
  readonly label: string;
  readonly min: number;
  readonly max: number;
  readonly step?: number;
  readonly start: number;
  /** Words for the values from `min` up, where they are choices and not amounts. */
  readonly words?: readonly string[];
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
  /** The same problem described in other ways, whose exact welfare is shown side by side. */
  rivals?(settings: Settings): Record<string, object>;
}

export const times = <T>(count: number, make: (i: number) => T): T[] =>
  Array.from({ length: count }, (_, i) => make(i));
export const outcomes = (...pairs: [number, number][]) => pairs.map(([value, probability]) => ({ value, probability }));
