// What auctions share with selection problems: their files, their inventory, their prices and their runs.
// It is not public: it may change in any release.

export { compare, compareWhereTractable } from '../evaluation/compare';
export { checkSeed, drawOutcomes, randomStream } from '../game/draws';
export type { Game, Player } from '../game/game';
export { fewStates } from '../game/prophet';
export { spanKey } from '../inventory/frontier';
export { Inventory } from '../inventory/inventory';
export { Checksums, seal, unseal } from '../live/envelope';
export { Journal } from '../live/journal';
export { Turns } from '../live/turns';
export { Position, solveGame } from '../policies/optimal';
export { graphPrices } from '../pricing/blocking';
export { certify } from '../pricing/certificate';
export { MixtureResidual } from '../pricing/residual/mixture';
export { matroidPrice } from '../pricing/residual/residual';
export { constraintsOf, indexOf, type Market, MarketReader, readHead } from '../problem/market';
export * as schema from '../problem/schema';
export { SlotReader } from '../problem/slots';
export { checkSavable, slotName, timeOf, writeMarket, writeUses } from '../problem/write';
