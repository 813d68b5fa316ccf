// The words of headers, by what they mean, in English, German, French, Spanish, Italian, Portuguese and Dutch. They are
// written without accents, and a phrase without its spaces. A word may have several meanings, which all apply. Plurals
// in -s and compounds of these words need no entry.
export const VOCABULARY = {
  // When.
  start: `start started starting begin beginning beginn anfang debut inicio comienzo inizio aanvang dtstart`,
  checkIn: `checkin checkedin datein timein inchecken incheck`,
  arrival: `arrival arrive arrived arr pickup pickedup plugin pluggedin connection connect connected entry unlock
    anreise ankunft abholung abhol einfahrt arrivee entree priseencharge entrada llegada recogida arrivo ingresso
    ritiro chegada retirada levantamento aankomst ophaal ophalen`,
  from: `from von ab desde dal van vanaf`,
  end: `end ended ending finish finished ende fin fine fim termino eind einde dtend`,
  checkOut: `checkout checkedout dateout timeout uitchecken uitcheck`,
  departure: `departure depart departed dep dropoff return returned stop stopped plugout unplug unplugged disconnect
    disconnected disconnection exit abreise abfahrt ruckgabe ausfahrt sortie retour restitution salida devolucion
    partenza uscita riconsegna saida partida devolucao vertrek inlever inleveren`,
  until: `until till to bis au hasta ate tot`,
  closed: `deletion deleted completion completed closed terminated released`,
  booking: `booked booking book reserved reservation res resv requested request ordered order confirmation confirmed conf
    gebucht buchung reservierung bestellung bestatigung reserve commande reserva reservado pedido confirmacion
    prenotazione prenotato conferma confirmacao boeking geboekt reservering bevestiging`,
  created: `created creation create submitted submit submission made placed insert added erstellt erstellung angelegt cree creacion
    creado creazione creato criacao criado aangemaakt aanmaak`,
  planned: `scheduled planned expected estimated original geplant prevu prevue previsto prevista gepland`,
  changed: `modified updated changed edit edited expiry expires expiration deadline birth geandert modification modificacion`,
  date: `date datetime timestamp ts dt datum fecha data datein dateout`,
  clock: `time zeit uhrzeit heure hora horario ora orario tijd tijdstip timein timeout`,
  utc: `utc gmt`,
  zone: `timezone tz tzid utcoffset zeitzone fuseau fuseauhoraire zonahoraria husohorario fuso fusoorario fusohorario
    tijdzone`,

  // How long.
  year: `year yr jahr annee ano anno jaar`,
  month: `month monthly monat mois mes mese maand`,
  week: `week weekly weekday weeknight woche semaine semana settimana`,
  weekend: `weekend wochenende findesemana fimdesemana finesettimana`,
  day: `day daily dayofmonth tag tage tages jour journalier dia diario diaria giorno giorni giornaliera giornaliero dag
    dagen`,
  night: `night nightly weeknight adr los lengthofstay staylength nacht nachte naechte ubernachtung ubernachtungen nuit
    nuitee noche notte notti noite nachten overnachtingen`,
  hour: `hour hourly hr h stunde stunden heures horas ore uur uren`,
  minute: `minute min minuten minuto minuti`,
  second: `second sec s sekunden seconde segundo secondi seconden`,
  millisecond: `millisecond ms`,
  length: `duration length elapsed runtime walltime los lengthofstay staylength dauer duree duracion durata duracao duur`,
  notice: `lead leadtime notice advance ahead bookingwindow vorlauf vorlaufzeit delai anticipation antelacion
    anticipacion anticipo preavviso antecedencia vooraf`,

  // How much.
  value: `value wert valeur valor valore waarde`,
  revenue: `revenue umsatz chiffredaffaires ingresos ricavo ricavi fatturato receita omzet`,
  total: `total totale totaal gesamt summe sum`,
  amount: `amount amt betrag montant importe monto importo montante bedrag`,
  price: `price fare preis prix precio prezzo preco prijs`,
  earnings: `earning earned payout einkunfte einnahmen verdienst auszahlung revenu gain ganancia guadagni guadagno
    ganho rendimento inkomsten opbrengst uitbetaling`,
  fee: `fee gebuhr gebuhren entgelt frais`,
  cost: `cost charge charged rent billed invoiced kosten cout coste costo custo`,
  paid: `paid payment received collected bezahlt gezahlt zahlung paye paiement regle pagado pago pagato pagamento
    betaald betaling`,
  income: `income sales dollars subtotal`,
  whole: `grand gross final brutto brut bruto lordo`,
  net: `net netto neto liquido beforetax excltax exclvat exvat excludingtax pretax ht`,
  taxed: `aftertax incltax inclvat incvat includingtax withtax inklmwst ttc inclbtw coniva`,
  /** Money that is a part of a price, or that is beside it. */
  extra: `tax taxes vat commission discount refund tip cleaning service extra addon
    surcharge penalty insurance delivery toll fuel idle late damage saving exchange steuer mwst provision rabatt
    reinigung kurtaxe taxe tva remise menage impuesto iva comision descuento limpieza tassa
    commissione sconto pulizia imposto comissao desconto limpeza btw belasting commissie korting schoonmaak`,
  balance: `balance outstanding owed unpaid remaining offen restbetrag solde saldo pendiente openstaand`,
  /** Either the whole price or what is left of it. */
  due: `due payable`,
  deposit: `deposit prepayment anzahlung kaution acompte arrhes caution deposito fianza caparra acconto sinal
    aanbetaling borg`,
  rate: `rate adr tariff tarif tarifa tariffa tarief satz`,
  per: `per pro par por nightly daily hourly weekly monthly tages journalier diario diaria giornaliera giornaliero`,
  average: `average avg mean durchschnitt durchschnittlicher moyen medio media promedio gemiddelde`,
  currency: `currency ccy wahrung devise moneda divisa valuta moeda`,
  money: `usd eur euro gbp chf cad aud nzd brl mxn`,
  measure: `energy energie energia weight kwh wh kw km mile mileage distance odometer meter soc percent pct kg gallon lat latitude lng lon longitude`,
  people: `adult child children person people pax occupancy erwachsene kinder personen personne adulte persona adulto
    persone adulti pessoa`,

  // What, and how many.
  thing: `room unit vehicle car site pitch listing apartment product space spot bike zimmer einheit fahrzeug stellplatz
    chambre logement vehicule emplacement habitacion alojamiento vehiculo camera alloggio veicolo quarto veiculo kamer
    voertuig`,
  things: `rooms units vehicles cars sites pitches spaces bikes einheiten fahrzeuge chambres unites vehicules
    habitaciones unidades vehiculos camere veicoli quartos veiculos kamers eenheden voertuigen`,
  processors: `gpu cpu ncpus ngpus node nnodes core alloccpus`,
  count: `count cnt quantity qty numberof noof numof anzahl menge nombre nb quantite cantidad quantita quantidade qtd aantal`,
  number: `number no nr num n nummer numero`,
  code: `id uid uuid code ref reference pnr locator referenz codigo referencia localizador codice riferimento
    referentie`,
  place: `station location place city address branch ort lieu lugar luogo locatie`,
  /** What a request is called in its trade. */
  stay: `stay trip ride rental hire session charging transaction event slot accommodation lodging parking use usage
    aufenthalt miet miete lade ladung ladevorgang fahrt unterkunft sejour recharge hebergement estancia alquiler viaje
    sesion carga soggiorno noleggio ricarica estadia aluguer aluguel verblijf huur rit laad sessie`,
  job: `job`,

  // What became of it, and of what kind it was.
  status: `status state outcome phase zustand statut etat estado stato situacao toestand`,
  cancel: `cancel canceled cancelled cancellation cancelation cxl noshow refunded storno storniert stornierung annule
    annulee annulation cancelado cancelada cancelacion anulado anulada anulacion annullato annullata annullamento
    cancellato cancellata cancellazione cancelamento geannuleerd annulering`,
  earlier: `previous prior past cancellations cancelations`,
  segment: `segment segmento market marktsegment marche mercado mercato`,
  channel: `channel source kanal quelle canal canale fuente origen fonte origem kanaal bron`,
  policy: `policy refundable terms richtlinie bedingungen politique condition politica voorwaarden`,
  kind: `type kind category typ art tipo categorie categoria soort`,

  /** Words that change nothing. */
  filler: `of the at on in is was local actual effective historical de du d des la le l el del di della da do am der op em en il a`,
} as const;

/** `unknown` stands for any word that is not above. */
export type Meaning = keyof typeof VOCABULARY | 'unknown';
