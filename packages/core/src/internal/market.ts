// What auctions and the service share with selection problems: their files, their inventory, their prices and their runs.
// It is not public: it may change in any release.

export { indexOf } from '../base/positions';
export { evaluatePolicies, type ProblemKind } from '../evaluation/line-up';
export { checkSeed, drawRun } from '../game/draws';
export type { Game } from '../game/game';
export { fewStates } from '../game/prophet';
export { type PricerState, Seller } from '../game/seller';
export { forecastBooking } from '../inventory/booking';
export { spanKey } from '../inventory/frontier';
export { type Inventory, openingInventory } from '../inventory/inventory';
export { horizonOf } from '../inventory/placing';
export { Pool } from '../inventory/pool';
export { Timeline } from '../inventory/timeline';
export { PolicyFiles, versionOfMarket } from '../live/envelope';
export { Events } from '../live/events';
export { Horizon } from '../live/horizon';
export { decisionSchema, type Step } from '../live/journal';
export { agentKey, Ledger } from '../live/ledger';
export { openRun, type RunJournal } from '../live/open-run';
export { Turns } from '../live/turns';
export { Position, solveGame } from '../policies/optimal';
export { certify } from '../pricing/certificate';
export { graphPrices } from '../pricing/graph-prices';
export { handOut, privateCopy } from '../pricing/private-copy';
export { MixtureResidual } from '../pricing/residual/mixture';
export { matroidPrice, residualAfter } from '../pricing/residual/residual';
export { usesOf } from '../problem/bookings';
export { stayingDemand } from '../problem/cancellations';
export { constraintsOf, type Market } from '../problem/market';
export { fromPools } from '../problem/pooling';
export { MarketReader, readHead } from '../problem/reader';
export { schema } from '../problem/schema';
export { SlotReader } from '../problem/slots';
export { hasUpgrades, readUpgrades, type Upgrades, upgradesToOf } from '../problem/upgrades';
export { slotName, timeOf, writeMarket, writeUses } from '../problem/write';
