export { ProphetError } from '@prophet/core';
export { type Auction, parseAuction } from './auction';
export { type Catalogue, type CatalogueBidder, fromCatalogue, type Good } from './catalogue';
export { type AuctionEvaluateOptions, drawBids, evaluateAuction } from './evaluate';
export type { AuctionFile, BidderSpec, ItemSpec } from './file';
export { type AuctionPolicy, type AuctionPolicyName, auctionPolicyNames, createAuctionPolicy } from './policy';
export { type AuctionPriceOptions, type AuctionPricing, priceAuction } from './price';
export {
  type AuctionRun,
  type Bid,
  type BundleDecision,
  type BundleQuote,
  type LiveAuctionRun,
  startAuction,
} from './run';
export { loadAuctionPolicy, saveAuctionPolicy } from './store';
export {
  additive,
  bestItems,
  bundleValue,
  type Clause,
  demand,
  supportingClause,
  unitDemand,
  type Valuation,
  xos,
} from './valuations';
