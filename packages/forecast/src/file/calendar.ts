// iCalendar (RFC 5545), through ical.js: a row for each event, and for each of its repeats.

import { checkLimit, choices, formatCount, invalid, show } from '@prophet/core/internal/input';
import ICAL from 'ical.js';
import { option } from '../base/options';
import {
  after,
  compact,
  instantAt,
  latest,
  type Moment,
  momentOf,
  type Property,
  repeatAt,
  repeats,
  written,
  type Zone,
  zoneNamed,
} from './calendar-times';
import { textOf } from './cells';
import { type Scan, tableOf } from './gather';
import { EXPORT_SINGLY, RuleFault, type RuleParts } from './recurrence-rule';
import type { Rows, Table } from './table';
import { Lines, type Text } from './text';

/** A calendar is held whole. */
const MAX_EVENTS = 200_000;
const WORDS = ['status', 'uid', 'summary', 'location', 'categories', 'description'];
const HEADER = ['start', 'end', 'created', ...WORDS];

interface Block {
  readonly line: number;
  readonly kind: string;
  readonly text: string;
}

interface Part {
  readonly line: number;
  readonly jcal: [kind: string, properties: Property[], inner: unknown[]];
}

const checkEvents = (count: number) => checkLimit('or more events', count, MAX_EVENTS, 'Keep the latest years.');
const property = ({ jcal }: Part, name: string) => jcal[1].find(([found]) => found === name);
const textIn = (part: Part, name: string) => textOf(property(part, name)?.slice(3));
const refusal = (event: Part, fault: string) =>
  invalid(`line ${event.line}`, `the event ${show(textIn(event, 'summary'))} ${fault}`);

/** An event with a RECURRENCE-ID is one repeat, even if it carries a copy of the rule. */
const isSeries = (event: Part) =>
  !property(event, 'recurrence-id') && Boolean(property(event, 'rrule') ?? property(event, 'rdate'));

/** The text of each event and zone. The library is given them one at a time, since it keeps no line numbers. */
function blocksOf(text: Text): Block[] {
  const blocks: Block[] = [];
  const lines = new Lines(text.pieces());
  for (let first = lines.take(); first !== undefined; first = lines.take()) {
    const kind = /^BEGIN:(VEVENT|VTIMEZONE)\s*$/i.exec(first)?.[1].toUpperCase();
    if (!kind) continue;
    const { line } = lines;
    const taken = [`BEGIN:${kind}`];
    for (let next = lines.take(); next?.trimEnd().toUpperCase() !== `END:${kind}`; next = lines.take()) {
      if (next === undefined || next.trimEnd().toUpperCase() === taken[0])
        throw invalid(`line ${line}`, `this ${kind} has no END:${kind}. Export the calendar again.`);
      if (next !== '') taken.push(next);
    }
    checkEvents(blocks.push({ line, kind, text: `${taken.join('\n')}\nEND:${kind}` }));
  }
  return blocks;
}

/** Runs a step of the library, and gives any fault the line of its event. */
function atLine<Result>(line: number, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if ((error as Error).name === 'ProphetError') throw error;
    throw invalid(`line ${line}`, `this part of the calendar cannot be read: ${show((error as Error).message)}.`);
  }
}

class Calendar {
  readonly rows: { line: number; cells: string[] }[] = [];
  readonly skipped: Rows['skipped'] = [];
  readonly zones = new Map<string, Zone | undefined>();
  readonly exported?: string;
  repeating = 0;
  /** For each UID, the first start of its series. */
  private readonly firsts = new Map<string, Moment>();
  /** For each UID, the repeats that an event of their own replaces. */
  private readonly replaced = new Map<string, Moment[]>();
  private readonly tries = { count: 0, atLastRepeat: 0 };

  constructor(
    private readonly definitions: ReadonlyMap<string, unknown[]>,
    events: readonly Part[],
  ) {
    for (const event of events) {
      const uid = textIn(event, 'uid');
      const [replaces] = this.moments(event, 'recurrence-id');
      const [start] = this.moments(event, 'dtstart');
      if (!this.replaced.has(uid)) this.replaced.set(uid, []);
      if (replaces) this.replaced.get(uid)?.push(replaces);
      else if (start) this.firsts.set(uid, start);
    }
    for (const event of events) atLine(event.line, () => this.add(event));
    this.exported = latest(events.flatMap((event) => atLine(event.line, () => this.moments(event, 'dtstamp'))));
  }

  private moments({ jcal }: Part, name: string): Moment[] {
    return jcal[1]
      .filter(([found]) => found === name)
      .flatMap(([, { tzid }, , ...values]) => {
        if (tzid && !this.zones.has(tzid)) this.zones.set(tzid, zoneNamed(tzid, this.definitions.get(tzid)));
        return values.map((value) => momentOf(value, tzid ? this.zones.get(tzid) : undefined));
      });
  }

  /** Every start of an event: its own, those of its rules and its extra dates, less its exceptions. */
  private starts(event: Part, start: Moment, rules: readonly RuleParts[]): Moment[] {
    const starts = [start, ...this.moments(event, 'rdate')];
    if (Number.isNaN(start.wall) || property(event, 'recurrence-id')) return [start];
    const replaced = this.replaced.get(textIn(event, 'uid')) ?? [];
    if (isSeries(event)) this.repeating++;
    else if (replaced.length === 0) return [start];
    try {
      for (const rule of rules)
        for (const moment of repeats(start, rule, this.tries)) checkEvents(this.rows.length + starts.push(moment));
    } catch (error) {
      throw error instanceof RuleFault ? refusal(event, error.message) : error;
    }
    const exceptions = [...this.moments(event, 'exdate'), ...replaced];
    const days = new Set(exceptions.filter(({ allDay }) => allDay).map((moment) => written(moment)));
    const distinct = new Map(starts.map((moment) => [instantAt(moment), moment]));
    for (const moment of exceptions) distinct.delete(instantAt(repeatAt(moment, start)));
    return [...distinct.values()].filter(({ wall }) => !days.has(written({ wall, allDay: true }).slice(0, 10)));
  }

  /** The UID, and for a repeat its original start, which stays the same when the repeat is moved. */
  private idOf(event: Part, start: Moment): string {
    const uid = textIn(event, 'uid');
    const [replaces] = this.moments(event, 'recurrence-id');
    if (!uid || !(replaces || isSeries(event))) return uid;
    return `${uid}_${compact(replaces ? repeatAt(replaces, this.firsts.get(uid) ?? replaces) : start)}`;
  }

  private add(event: Part): void {
    const { line, jcal } = event;
    const rare = jcal[1].find(
      ([name, { range }, type]) => name === 'exrule' || range !== undefined || (name === 'rdate' && type === 'period'),
    );
    if (rare) throw refusal(event, `repeats by a form of ${rare[0].toUpperCase()} that is not read. ${EXPORT_SINGLY}`);
    const rules = jcal[1].filter(([name]) => name === 'rrule').map(([, , , rule]) => rule as RuleParts);
    if (isSeries(event) && rules.some(({ count, until }) => !count && !until)) {
      this.skipped.push({ line, reason: 'repeats for ever (its RRULE has no COUNT or UNTIL)' });
      return;
    }
    const [[start], [end], [created]] = ['dtstart', 'dtend', 'created'].map((name) => this.moments(event, name));
    const rest = [created ? written(created) : '', ...WORDS.map((name) => textIn(event, name))];
    if (!start) this.rows.push({ line, cells: ['', '', ...rest] });
    const duration = textIn(event, 'duration') || (start?.allDay ? 'P1D' : '');
    const endOf = (moment: Moment) => {
      if (!end) return duration && after(moment, duration);
      return moment.wall === start.wall ? written(end) : written(moment, instantAt(end) - instantAt(start));
    };
    for (const moment of start ? this.starts(event, start, rules) : []) {
      const cells = [written(moment), endOf(moment), ...rest];
      cells[HEADER.indexOf('uid')] = this.idOf(event, moment);
      this.rows.push({ line, cells });
    }
  }
}

export function calendarTable(text: Text, notes: string[]): Table {
  const blocks = blocksOf(text);
  const parts = (kind: string): Part[] =>
    blocks
      .filter((block) => block.kind === kind)
      .map(({ line, text: own }) => ({ line, jcal: atLine(line, () => ICAL.parse(own)) }));
  const events = parts('VEVENT');
  if (events.length === 0) throw invalid('', 'The calendar has no events.');
  const definitions = new Map(parts('VTIMEZONE').map((part) => [textIn(part, 'tzid'), part.jcal]));
  const { rows, skipped, zones, repeating, exported } = new Calendar(definitions, events);
  if (rows.length === 0 && skipped.length > 0)
    throw invalid(`line ${skipped[0].line}`, `the event ${skipped[0].reason}. Give it a last date.`);
  if (repeating > 0)
    notes.push(`Events that repeat were read as a request for each repeat: ${formatCount(repeating)}.`);
  const unknown = [...zones.keys()].filter((name) => !zones.get(name));
  if (unknown.length > 0)
    notes.push(
      `The calendar does not define ${choices(unknown)}, so those times have no zone. ${option('timeZone')} gives them one.`,
    );

  const used = (_: string, i: number) => i < 2 || rows.some(({ cells }) => cells[i] !== '');
  const kept = HEADER.map(used);
  const scan: Scan = (sink) => {
    for (const { line, cells } of rows)
      sink.add(
        line,
        cells.filter((_, i) => kept[i]),
      );
  };
  const table = tableOf(HEADER.filter(used), 1, scan, notes);
  return { ...table, exported, read: (positions) => ({ ...table.read(positions), skipped: [...skipped] }) };
}
