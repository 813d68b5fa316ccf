// What auctions share with selection problems: their files, their inventory, their prices and their runs.
// It is not public: it may change in any release.

export { evaluatePolicies, type ProblemKind } from '../evaluation/line-up';
export { checkSeed, drawOutcomes, randomStream } from '../game/draws';
export type { Game } from '../game/game';
export { fewStates } from '../game/prophet';
export { type PricerState, Seller } from '../game/seller';
export { spanKey } from '../inventory/frontier';
export { Inventory } from '../inventory/inventory';
export { PolicyFiles } from '../live/envelope';
export type { Step } from '../live/journal';
export { Ledger } from '../live/ledger';
export { Turns } from '../live/turns';
export { Position, solveGame } from '../policies/optimal';
export { graphPrices } from '../pricing/blocking';
export { certify } from '../pricing/certificate';
export { handOut, privateCopy } from '../pricing/private-copy';
export { MixtureResidual } from '../pricing/residual/mixture';
export { matroidPrice } from '../pricing/residual/residual';
export { constraintsOf, indexOf, type Market, MarketReader, readHead } from '../problem/market';
export { schema } from '../problem/schema';
export { SlotReader } from '../problem/slots';
export { slotName, timeOf, writeMarket, writeUses } from '../problem/write';
