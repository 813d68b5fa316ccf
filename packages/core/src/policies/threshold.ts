import { spanKey } from '../evaluation/frontier';
import { emptyResidual, type Pricing } from '../pricing/price';
import { matroidPrice, type Residual } from '../pricing/residual/residual';
import type { PriceParts, Pricer } from '../run/pricer';
import type { Stock } from '../run/stock';

/** The paper's algorithm: the price of equation (7) is τ(t|Y) + π(t). */
export class ThresholdPricer implements Pricer {
  /** The latest τ, which a quote and its decision share. */
  private known = { agent: -1, tau: 0 };

  constructor(
    private readonly pricing: Pricing,
    private readonly stock: Stock,
    private readonly residual: Residual | undefined = emptyResidual(pricing)?.fork(),
  ) {}

  /** τ(t|Y), for an agent who is independent of the accepted ones. */
  tau(agent: number): number {
    if (!this.residual) return 0;
    if (this.known.agent !== agent) this.known = { agent, tau: matroidPrice(this.residual.loss(agent)) };
    return this.known.tau;
  }

  price(agent: number): number {
    return this.tau(agent) + this.pricing.pi[agent];
  }

  refuses(agent: number, value: number): boolean {
    return value < this.pricing.pi[agent];
  }

  parts(agent: number): PriceParts {
    return { tau: this.tau(agent), pi: this.pricing.pi[agent] };
  }

  accept(agent: number): void {
    this.residual?.add(agent);
    this.known.agent = -1;
  }

  fork(stock: Stock): ThresholdPricer {
    return new ThresholdPricer(this.pricing, stock, this.residual?.fork());
  }

  key(): string {
    return spanKey(this.stock);
  }

  get footprint(): number {
    return this.residual?.footprint ?? 0;
  }
}
