import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadLog, ProphetError, previewLog, readLog } from '../src';

const DAY = 86_400_000;
const utc = (text) => Date.parse(text.includes(' ') ? `${text.replace(' ', 'T')}Z` : text);
const file = (...lines) => lines.join('\n');

// Each header is over the same two bookings, and the second is cancelled.
describe.each([
  'Reservation ID;Booked on;Arrival;Departure;Number of rooms;Room number;Amount paid;Tax;Total price;Status;Cancelled',
  'Buchungsnummer;Buchungsdatum;Anreisedatum;Abreisedatum;Anzahl Zimmer;Zimmernummer;Bezahlt;MwSt;Gesamtpreis;Buchungsstatus;Storniert',
  "N° de réservation;Date de réservation;Date d'arrivée;Date de départ;Nombre de chambres;Chambre;Montant payé;Taxe de séjour;Montant total;Statut;Annulée",
  'Localizador;Fecha de reserva;Fecha de entrada;Fecha de salida;Habitaciones;Habitación;Pagado;IVA;Importe total;Estado;Cancelada',
  'Codice prenotazione;Data prenotazione;Data di arrivo;Data di partenza;Camere;Camera;Pagato;Tassa;Importo totale;Stato;Annullata',
  'Código da reserva;Data da reserva;Data de chegada;Data de saída;Quartos;Quarto;Valor pago;Imposto;Valor total;Situação;Cancelado',
  'Boekingsnummer;Boekingsdatum;Aankomstdatum;Vertrekdatum;Aantal kamers;Kamernummer;Betaald;Btw;Totaalbedrag;Status;Geannuleerd',
  'bookingid;createdat;checkindate;checkoutdate;roomcount;roomno;totalpaid;totaltax;grandtotal;bookingstatus;noShow',
])('%s', (line) => {
  const cells = line.split(';');
  const rows = [
    cells.slice(0, -1),
    ['A-17', '2026-01-05', '2026-03-01', '2026-03-04', '2', '101', '100', '30', '600', 'OK'],
    ['A-18', '2026-01-06', '2026-03-02', '2026-03-03', '1', '102', '0', '5', '90', cells.at(-1)],
  ];
  test('is read the same in any order of its columns', () => {
    const orders = fc.shuffledSubarray([...rows[0].keys()], { minLength: rows[0].length });
    const reads = (order) => {
      const { requests } = readLog(file(...rows.map((row) => order.map((i) => row[i]).join(';'))));
      expect(requests).toMatchObject([
        { id: 'A-17', at: utc('2026-01-05'), start: utc('2026-03-01'), end: utc('2026-03-04'), units: 2, value: 600 },
        { id: 'A-18', value: 90, cancelled: true },
      ]);
      expect([requests[0].cancelled, requests[1].units]).toEqual([undefined, undefined]);
    };
    fc.assert(fc.property(orders, reads), { seed: 1, numRuns: 5 });
  });
});

const STAY = { start: utc('2026-03-01'), end: utc('2026-03-04'), value: 300 };
const SESSION = { start: utc('2026-03-01 09:00'), end: utc('2026-03-01 10:30'), value: 6 };

test.each([
  ['a length and a rate', 'Arrival,Nights,Nightly rate\n2026-03-01,3,100', STAY],
  ['a rate in brackets', 'from,to,Price (per night)\n2026-03-01,2026-03-04,100', STAY],
  ['a rate for each room', 'Arrival,LOS,Rooms,Room nights,ADR\n2026-03-01,3,1,3,100\n2026-03-01,3,2,6,50', STAY],
  ['a German rate', 'Anreise;Nächte;Preis pro Nacht\n2026-03-01;3;100', STAY],
  ['a price that the cells show to be a rate', 'Arrival,Departure,Price,Cost\n2026-03-01,2026-03-04,100,300', STAY],
  ['a rate and a part paid', 'Arrival,Nights,Amount paid,Daily rate\n2026-03-01,3,50,100', STAY],
  ['a total paid so far', 'Arrival,Departure,Total paid,Price\n2026-03-01,2026-03-04,50,300', STAY],
  [
    'totals of other things',
    'Arrival,Departure,Total guests,Total nights,Cleaning fee,Price\n2026-03-01,2026-03-04,2,3,9,300',
    STAY,
  ],
  ['an amount due', 'Arrival,Departure,Amount due,Amount paid\n2026-03-01,2026-03-04,300,50', STAY],
  ['the amount of a rate', 'Arrival,Nights,Rate amount\n2026-03-01,3,100', STAY],
  [
    'a booking that is confirmed later',
    'Confirmed,Created,Arrival,Nights,Total\n2026-02-02,2026-02-01,2026-03-01,3,300',
    { ...STAY, at: utc('2026-02-01') },
  ],
  ['a length in words', 'Check-in,Stay duration,Total\n2026-03-01,3 nights,300', STAY],
  ['a Spanish split date', 'Año llegada,Mes llegada,Día llegada,Noches,Importe\n2026,marzo,1,3,300', STAY],
  ['two split dates', 'start_year,start_month,start_day,end_year,end_month,end_day,total\n2026,3,1,2026,3,4,300', STAY],
  ['notice', 'Arrival,Nights,Lead time (days),Total\n2026-03-01,3,10,300', { ...STAY, at: STAY.start - 10 * DAY }],
  [
    'a hire that is checked out first',
    'Created,Date out,Date in,Pickup location,Total charges\n2026-02-01,2026-03-01,2026-03-04,12,300',
    { ...STAY, at: utc('2026-02-01') },
  ],
  [
    'a ledger with a date of payout',
    'Date,Arriving by date,Type,Booking date,Start date,End date,Amount,Paid out,Service fee,Earnings year\n2026-03-02,,Reservation,2026-02-01,2026-03-01,2026-03-04,300,,9,2026',
    { ...STAY, at: utc('2026-02-01') },
  ],
  [
    'an expected hour that few guests give',
    'Arrival date,Arrival time,Departure date,Total\n2026-03-01,,2026-03-04,300\n2026-03-01,,2026-03-04,1\n2026-03-01,15:00,2026-03-04,1',
    STAY,
  ],
  [
    'a bike that is checked out and returned',
    'CheckoutKioskName,ReturnKioskName,DurationMins,UsageFee,CheckoutDateLocal,ReturnDateLocal,CheckoutTimeLocal,ReturnTimeLocal\nQuay,Hill,90,6,2026-03-01,2026-03-01,09:00:00,10:30:00',
    SESSION,
  ],
  [
    'a charger with two lengths',
    'Start Date,Charging Time (hh:mm:ss),Total Duration (hh:mm:ss),Energy (kWh),Fee,Ended By\n2026-03-01 09:00,0:45:00,1:30:00,7.5,6,Customer',
    SESSION,
  ],
  ['minutes and an hourly rate', 'Start,Duration (min),Price/hour\n2026-03-01 09:00,90,4', SESSION],
  ['a German charger', 'Ladebeginn;Ladeende;Energie (kWh);Kosten\n2026-03-01 09:00;2026-03-01 10:30;7,5;6', SESSION],
  ['French hours', 'Date;Heure de début;Heure de fin;Prix TTC;Prix HT\n2026-03-01;09:00;10:30;6;5', SESSION],
  ['one date for both', 'Start date,Start time,End time,Fee\n2026-03-01,09:00,10:30,6', SESSION],
  [
    'a job with a time of waiting',
    'JobID|Reserved|Submit|Start|Elapsed|Timelimit|Cost\n7|01:00:00|2026-03-01T08:00:00|2026-03-01T09:00:00|01:30:00|1-00:00:00|6',
    { ...SESSION, at: utc('2026-03-01 08:00') },
  ],
  [
    'a zone beside times that have their own',
    'connectionTime,disconnectTime,doneChargingTime,timezone,cost\n2026-03-01 09:00 GMT,2026-03-01 10:30 GMT,2026-03-01 10:00 GMT,America/Los_Angeles,6',
    SESSION,
  ],
  ['one zone for both', 'Start,End,Time zone,Fee\n2026-03-01 10:00,2026-03-01 11:30,CET,6', SESSION],
  ['plain numbers', 'submit_time,start_time,duration,cost\n3,5,20,6', { at: 3, start: 5, end: 25, value: 6 }],
])('it reads %s', (_, source, request) => {
  expect(readLog(source).requests[0]).toMatchObject(request);
});

test('options name what the words do not', () => {
  const log = readLog(file('r,m,d,a,b,c,w,q,k,z', '2026,3,1,1,2,50,10,2,K7,2026-02-25'), {
    dateColumns: ['r', 'm', 'd'],
    lengthColumns: ['a', 'b'],
    lengthUnit: 'days',
    rateColumn: 'c',
    noticeColumn: 'w',
    unitsColumn: 'q',
    codeColumn: 'k',
    cancelledAtColumn: 'z',
  });
  expect(log.requests).toMatchObject([
    { ...STAY, at: STAY.start - 10 * DAY, units: 2, id: 'K7', cancelled: true, cancelledAt: utc('2026-02-25') },
  ]);
  expect(log.columns).toMatchObject({ start: 'r / m / d', end: 'r / m / d + a + b', value: 'c × nights × q' });
});

test('an empty name turns a guess off', () => {
  const source = file('Booking ID,Arrival,Nights,Lead time,Rooms,Total,Status', 'B-1,2026-03-01,3,5,1,300,Cancelled');
  const options = { codeColumn: '', noticeColumn: '', unitsColumn: '', cancelled: [''] };
  expect(readLog(source, options).requests).toEqual([
    { ...STAY, at: STAY.start, line: 2, offset: 0, resource: 'default' },
  ]);
});

test('the suggested columns can be handed back', async () => {
  const source = 'arrival_year,arrival_month,arrival_day,nights,lead_time,adr\n2026,3,1,3,2,100';
  expect(await loadLog(source, { columns: previewLog(source).columns })).toEqual(readLog(source));
});

test.each([
  ['80/night', 160],
  ['24/day', 43],
  ['1/hour', 43],
  ['0.5/minute', 1290],
])('a rate of %s prices a stay from 16:00 to 11:00 two days later', (rate, value) => {
  expect(readLog('start,end\n2026-03-01 16:00,2026-03-03 11:00', { rate }).requests[0].value).toBeCloseTo(value);
});

describe('cancellations', () => {
  const outcome = (header, ...cells) =>
    readLog(file(`start,end,value,${header}`, ...cells.map((cell) => `2026-03-01,2026-03-04,5,${cell}`))).requests.map(
      ({ cancelled, refused }) => (cancelled ? 'cancelled' : refused ? 'refused' : 'served'),
    );
  test.each([
    [
      'cancelled',
      ['Canceled', 'cancelled_by_guest', 'CANCELLED by 1021', 'No-Show', 'noShow', 'Storno', 'Annulé', 'CXL'],
    ],
    ['served', ['Not_Canceled', 'NotCancelled', 'Non annulée', 'Free cancellation', 'Partially refunded', 'Check-Out']],
    ['served', ['Cancellation requested', 'Non-refundable', 'FAILED', 'Cancún']],
    ['refused', ['Declined', 'turned away', 'Rejected', 'unavailable', 'Abgelehnt', 'refusée']],
  ])('these statuses are %s: %j', (expected, cells) => {
    expect(outcome('Status', ...cells)).toEqual(cells.map(() => expected));
  });
  test.each([
    ['previous_cancellations', '1'],
    ['Cancellations', '1'],
    ['Cancellation policy', 'Cancelled stays pay in full'],
    ['Free cancellation', 'yes'],
    ['not_canceled', '1'],
    ['Cancellation fee', '1'],
    ['Cancellation deadline', '2026-02-20'],
    ['Cancel by', '2026-02-20'],
    ['Cancelled on', '1900-01-01'],
    ['Status date', '2026-02-20'],
    ['Payment status', 'Declined'],
    ['Notes', 'flight cancelled so late'],
  ])('%s: %s is none', (header, cell) => {
    expect(outcome(header, cell, cell)).toEqual(['served', 'served']);
  });
  test.each([
    ['is_canceled', '0', '1'],
    ['Storniert', 'nein', 'ja'],
    ['cancelled_on', '', '2026-02-20'],
    ['Status,Payment status', 'ok,Refunded', 'cancelled,Paid'],
  ])('%s marks one row', (header, kept, cancelled) => {
    expect(outcome(header, kept, cancelled)).toEqual(['served', 'cancelled']);
  });
  test('a cancelled row keeps its time and its kind, and needs no value', () => {
    const log = readLog(
      file(
        'start,end,value,market_segment,deposit_type,status,status_date',
        '2026-03-01,2026-03-04,5,Direct,None taken,Left,2026-03-04',
        '2026-03-01,2026-03-04,,Groups,Full,Canceled,2026-02-20',
      ),
    );
    expect(log.requests[0].cancelledAt).toBeUndefined();
    expect(log.requests[1]).toMatchObject({ value: 0, cancelledAt: utc('2026-02-20'), segment: 'Groups / Full' });
    expect(log.status.values).toEqual([
      { value: 'Left', rows: 1, cancelled: false },
      { value: 'Canceled', rows: 1, cancelled: true },
    ]);
  });
});

test('rows of one booking are added up, unless they are for other rooms or times', () => {
  const { requests } = readLog(
    file(
      'Booking ref,Room,start,end,amount',
      'B-1,7,1,2,100',
      'B-1,8,1,2,70',
      'B-1,7,1,2,-20',
      'B-1,7,2,3,5',
      'B-1,8,1,2,1',
    ),
  );
  expect(requests.map(({ line, value }) => [line, value])).toEqual([
    [2, 80],
    [3, 71],
    [5, 5],
  ]);
});

test('a row that ends on the day that it starts holds that day, if a cell or the option says so', () => {
  const source = file('start,end,value,use', '2026-03-01,2026-03-01,5,Day use', '2026-03-02,2026-03-02,5,Overnight');
  const ends = (dayUse) => readLog(source, { dayUse }).requests.map(({ end }) => end);
  expect(ends(undefined)).toEqual([utc('2026-03-02')]);
  expect(ends(true)).toEqual([utc('2026-03-02'), utc('2026-03-03')]);
});

test('nights and notice are counted on the clock over a change to summer time', () => {
  const source = file('Arrival,Nights,Lead time,Nightly rate', '2026-03-28,3,0,10', '2026-03-31,1,3,10');
  const [first, second] = readLog(source, { timeZone: 'Europe/Paris' }).requests;
  expect([first.end, first.value, second.at]).toEqual([second.start, 30, first.start]);
  expect(first.end - first.start).toBe(3 * DAY - 3_600_000);
});

test('the steps of a job are not counted again', () => {
  const log = readLog(file('JobID|Start|End|Cost', '7|1|9|4', '7.batch|1|9|4', '7.0|2|8|3', '8|1|9|4'));
  expect([log.requests.map(({ id }) => id), log.warnings]).toEqual([['7', '8'], []]);
});

test('conditions choose rows before their cells are read', () => {
  const source = file('start,end,value,site,kind', '1,2,3,A,x', '1,2,4,B,x', 'soon,2,€5,C,x', '1,2,$6,a,y');
  const values = (...where) => readLog(source, { where }).requests.map(({ value }) => value);
  expect(values('site=a')).toEqual([3, 6]);
  expect(values('Site=A', 'site=B', 'kind!=y')).toEqual([3, 4]);
});

test.each([
  ['start,end,value\n1,1,5\n1,1,5\n1,2,5', {}, /^Most rows were skipped: 2 of 3.*`dayUse`/],
  ['start,end,cost,kWh\n1,2,0,5', {}, /^All values in "cost" are 0.*`columns.value`/],
  ['start,end,Gross revenue,Net revenue\n1,2,6,5', {}, /close call: "Gross revenue".*"Net revenue".*`columns.value/],
  ['start,end,value,Rooms\n1,2,5,101\n1,2,5,102', {}, /"Rooms".*`unitsColumn/],
  ['start,end,value,status\n1,2,5,ok', { cancelled: ['status=gone'] }, /No row meets.*holds "ok"/],
  ['id,start,end,value\nB-1,1,2,5\nB-1,1,2,5', {}, /joined.*`repeats: "units"`/],
  ['Booked,Przyjazd,Nights,Total\n2026-01-01,2026-03-01,3,5', {}, /"Przyjazd", give `columns.start`/],
  ['start,end,Paid,Balance\n1,2,100,200', {}, /"Balance" shows that more is owed/],
  ['Booking date,Nights,Total\n2026-01-01,3,5', {}, /"Booking date" was taken for the start/],
  ['start,end,ADR\n1,3,5', { columns: { value: 'ADR' } }, /`rateColumn/],
])('%j comes with a warning', (source, options, warning) => {
  expect(readLog(source, options).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  [
    'Gość,Kwota,Przyjazd,Wyjazd\nAla,5.5,2026-03-01,2026-03-04',
    {},
    /starts. Name one of "Przyjazd", "Wyjazd".*`columns.start`.*`columns.end`.*worth. Name one of "Kwota".*`rate/s,
  ],
  ['start,duration,value\n2026-03-01 09:00,90,5', {}, /"duration".*`lengthUnit`/],
  ['start,end,Total energy,Price per kWh\n1,2,3,4', {}, /`columns.value`/],
  ['start,end,rate\n2026-03-01 09:00,2026-03-01 10:00,4', {}, /"rate".*`rateColumn/],
  ['start,end\n1,2', { rate: '1/hour' }, /`timeUnit`/],
  ['start,end\n1,2', { rate: 'cheap' }, /`rate`: .*80\/night/],
  ['start,end,value\n1,2,3', { rate: '1/day', columns: { value: 'value' } }, /Give one/],
  ['start,end,value\n1,2,3', { unitsColumn: 'a', codeColumn: 'b' }, /"b".*`codeColumn.*"a".*`unitsColumn/s],
  ['start,end,value\n1,2,3', { where: ['value'] }, /COLUMN=VALUE/],
  ['start,end,value\n1,2,3', { where: ['value=4'] }, /no row meets.*holds "3"/],
  ['start,end,value\n1,2,3', { where: 'value=3' }, /a list/],
  ['start,end,value\n1,2,3', { dateColumns: ['start'] }, /three columns/],
])('%j with %j is refused', (source, options, message) => {
  expect(() => readLog(source, options)).toThrow(message);
});

test('any mix of headers and cells is refused, or gives requests that make sense', () => {
  const names =
    `start,end,Date,Start time,End time,nights,duration,year,month,day,total,adr,paid,rooms,status,cancelled,
    cancelled on,booked,lead time,id,time zone,currency,constructor,`.split(/,\s*/);
  const cells = [
    '',
    '0',
    '1',
    '3',
    '-2',
    '1e99',
    '2026',
    '2026-03-01',
    '2026-03-04 10:00',
    '09:30',
    'cancelled',
    'CET',
  ];
  const tables = fc.shuffledSubarray(names, { minLength: 8 }).chain((header) => {
    const row = fc.array(fc.constantFrom(...cells), { minLength: header.length, maxLength: header.length });
    return fc.array(row, { maxLength: 2 }).map((rows) => file(...[header, ...rows].map((line) => line.join())));
  });
  let read = 0;
  const sound = (source) => {
    let requests = [];
    try {
      ({ requests } = readLog(source));
    } catch (error) {
      expect(error).toBeInstanceOf(ProphetError);
    }
    read += requests.length;
    for (const { at, start, end, value } of requests)
      expect([Number.isFinite(at + start + end + value), at < end, start < end, value >= 0]).not.toContain(false);
  };
  fc.assert(fc.property(tables, sound), { seed: 1, numRuns: 300 });
  expect(read).toBeGreaterThan(10);
});
