/** The cheapest few of the values offered, cheapest first. Of equal costs, the earlier comes first. */
export class Shortlist {
  readonly costs: number[] = [];
  readonly values: number[] = [];
  length = 0;
  /** Only a cost below this gets in. */
  bar: number;

  constructor(private readonly capacity: number) {
    this.bar = Infinity;
    for (let i = 0; i < capacity; i++) {
      this.costs.push(0);
      this.values.push(0);
    }
  }

  clear(bar: number): void {
    this.length = 0;
    this.bar = bar;
  }

  offer(cost: number, value: number): void {
    if (cost >= this.bar) return;
    const { costs, values, capacity } = this;
    let i = this.length < capacity ? this.length++ : capacity - 1;
    for (; i > 0 && costs[i - 1] > cost; i--) {
      costs[i] = costs[i - 1];
      values[i] = values[i - 1];
    }
    costs[i] = cost;
    values[i] = value;
    if (this.length === capacity) this.bar = costs[capacity - 1];
  }
}
