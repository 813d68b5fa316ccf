import { withFlags } from '@prophet/forecast/internal/flags';

/** The forms have a control for most flags that a message names. */
const CONTROLS: [RegExp, string][] = [
  [/--(at|start|end|value|resource|units|cancelled-at)-column( NAME| "")?/g, 'the column menus'],
  [/give --date-order.*?ymd/g, 'choose the order of dates, under More settings'],
  [/give --decimal.*?comma/g, 'choose the decimal mark, under More settings'],
  [/--time-unit/g, '"Plain numbers count"'],
  [/--logged-capacity none/g, 'A "Capacity of the log" of none'],
  [/--(capacity|logged-capacity|cycle|from|to|sheet|rate|where|cancelled|day-use|time-zone)(?![\w-])/g, '"$1"'],
];

export const inFormWords = (message: string): string =>
  CONTROLS.reduce((text, [flag, words]) => text.replace(flag, words), withFlags(message));
