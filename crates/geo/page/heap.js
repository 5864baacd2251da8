// A binary heap of [key, item], with the least key first.

export class Heap {
  #entries = [];

  get isEmpty() {
    return this.#entries.length === 0;
  }

  push(key, item) {
    const entries = this.#entries;
    let at = entries.length;
    while (at > 0 && entries[(at - 1) >> 1][0] > key) {
      entries[at] = entries[(at - 1) >> 1];
      at = (at - 1) >> 1;
    }
    entries[at] = [key, item];
  }

  pop() {
    const entries = this.#entries;
    const [least, moved] = [entries[0], entries.pop()];
    let at = 0;
    for (let child = 1; child < entries.length; child = 2 * at + 1) {
      if (child + 1 < entries.length && entries[child + 1][0] < entries[child][0]) child++;
      if (entries[child][0] >= moved[0]) break;
      entries[at] = entries[child];
      at = child;
    }
    if (entries.length) entries[at] = moved;
    return least;
  }
}
