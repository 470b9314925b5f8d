interface Slot<Value> {
  value: Value;
  weight: number;
  used: boolean;
}

/** A map bounded by total weight. It evicts the oldest entry, but gives a second chance to one that has been used. */
export class Cache<Key, Value> {
  private readonly slots = new Map<Key, Slot<Value>>();
  private weight = 0;

  constructor(private readonly capacity: number) {}

  get(key: Key): Value | undefined {
    const slot = this.slots.get(key);
    if (slot === undefined) return undefined;
    slot.used = true;
    return slot.value;
  }

  set(key: Key, value: Value, weight: number): void {
    this.delete(key);
    if (this.weight + weight > this.capacity) this.evictTo(this.capacity * 0.9 - weight);
    this.slots.set(key, { value, weight, used: false });
    this.weight += weight;
  }

  delete(key: Key): void {
    const slot = this.slots.get(key);
    if (slot === undefined) return;
    this.slots.delete(key);
    this.weight -= slot.weight;
  }

  clear(): void {
    this.slots.clear();
    this.weight = 0;
  }

  private evictTo(weight: number): void {
    for (const [key, slot] of this.slots) {
      if (this.weight <= weight) return;
      this.slots.delete(key);
      if (slot.used) this.slots.set(key, slot);
      else this.weight -= slot.weight;
      slot.used = false;
    }
  }
}
