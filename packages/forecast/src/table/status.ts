// What a cell says became of a request.
import { unaccented } from './words';

export type Outcome = 'cancelled' | 'refused' | 'blocked' | undefined;

const CANCELLED =
  /\b(?:cancell?ed|cancel+a[dt][oa]s?|an+ul+(?:e|ee|a[dt][oa]|owan[aoy])s?|storniert|geannuleerd|no ?show(?:ed)?|did not (?:show|arrive)|nicht (?:erschienen|angereist)|non present(?:e|ee|ation|ato)|no presentad[oa]|nao compareceu|niet verschenen|refund(?:ed)?|voided|withdrawn)\b/;
/** These also name a policy or a fee, so they count only with none of the words below. */
const CANCELLING =
  /\b(?:cancel(?:l?ation|acion|lazione|amento)?|an+ul+(?:ation|acion|amento|ering)|storno|stornierung|cxl|canx|canc|void)\b/;
const OF_TERMS =
  /\b(?:fee|policy|free|flexible|strict|request(?:ed)?|pending|denied|declined|gratuite?|gratuita|frais|kostenlose?)\b/;
const REFUSED =
  /\b(?:refused|declined|rejected|denied|turned (?:away|down)|turn ?(?:away|down)|unavailable|sold out|abgelehnt|refusee?|rejetee?|rechazad[oa]|denegad[oa]|rifiutat[oa]|respint[oa]|recusad[oa]|rejeitad[oa]|geweigerd|afgewezen)\b/;
const BLOCKED =
  /\b(?:blocked|not available|owner s? ?(?:stay|block|use)|out of (?:order|service)|maintenance|gesperrt|blockiert|nicht verfugbar|bloquee?|(?:non|no) disponib(?:le|ile)|bloquead[oa]|bloccat[oa]|geblokkeerd|niet beschikbaar)\b/;
/** The beginnings of the words for a booking that is going well, or for a job that has run, however it ended. */
const SERVED =
  /\b(?:ok|yes|confirm|conferm|bestatig|bevestig|book|reserv|prenot|gebucht|geboekt|guarante|definit|accept|approv|valid|activ|attiv|open|new|modif|amend|chang|upcoming|current|past|check|ausgecheck|eingecheck|arriv|depart|due|in ?house|stay|host|occup|left|angereist|abgereist|paid|pag[ao]|paye|bezahlt|betaald|settl|invoic|succe|comple|conclu|final|finish|termin|done|clos|end|abgeschl|voltooid|return|picked|start|in progress|ongoing|run|timeout|node fail|out of memory|preempt)/;
/** Those that are said of little but a booking, as a whole cell. "Yes", "New" and "Booking.com" are said of much else. */
const PLAINLY_SERVED =
  /^(?:confirm(?:ed|ee?|ad[oa])|confermat[oa]|bestatigt|bevestigd|booked|gebucht|geboekt|checked ?(?:in|out)|(?:aus|ein)gecheckt|completed)$/;
const NEGATED =
  /\b(?:not|non|no|never|nicht|pas|nao|niet|un|partial(?:ly)?|partly|teilweise) (?:yet )?(?:cancel|an+ul|storn|geann|refund|refus|declin|reject)/;

/** Lower-case words with single spaces, so that `Not_Canceled` and `noShow` can be read. */
const spaced = (text: string) =>
  unaccented(text.slice(0, 200))
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, ' ')
    .trim();

export function outcomeOf(status: string): Outcome {
  const text = spaced(status);
  if (NEGATED.test(text)) return undefined;
  if (CANCELLED.test(text)) return 'cancelled';
  if (CANCELLING.test(text)) return OF_TERMS.test(text) ? undefined : 'cancelled';
  return REFUSED.test(text) ? 'refused' : undefined;
}

export const isBlock = (text: string): boolean => BLOCKED.test(spaced(text));

export const isServed = (text: string): boolean => SERVED.test(spaced(text)) || NEGATED.test(spaced(text));

/** Whether a cell shows by itself that its column is a status. */
export const isPlainlyServed = (text: string): boolean => PLAINLY_SERVED.test(spaced(text));

/** A job that failed has held its units. A payment that failed has bought none. */
export const isFailure = (text: string): boolean => /^(?:payment )?fail(?:ed|ure)$/.test(spaced(text));
export const isOfPayment = (text: string): boolean => /\b(?:refund(?:ed)?\b|paid|payment|captured)/.test(spaced(text));

export const isYes = (text: string): boolean =>
  /^(?:1(?: 0+)?|y|yes|true|t|x|j|ja|wahr|oui|vrai|si|sim|verdadero|vero|verdadeiro|waar)$/.test(spaced(text));

export const isNo = (text: string): boolean =>
  /^(?:0(?: 0+)?|n|no|false|f|nein|falsch|non|faux|nao|falso|nee|onwaar)$/.test(spaced(text));

/** Whether a cell says that a booking is for the day, and not for a night. */
export const isDayUse = (text: string): boolean =>
  /^(?:day(?:[ _-]?(?:use|only|pass|trip|visit|time))?|tages(?:gast|nutzung|zimmer)|journ[ée]e|uso diurno|daggebruik)$/i.test(
    text,
  );
