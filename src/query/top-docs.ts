export interface ScoredDoc {
  readonly doc: number;
  readonly score: number;
}

/** The best documents so far. They must be offered in ascending order, so that of equal scores the earlier wins. */
export class TopDocs {
  /** The score to beat. */
  threshold = -1;
  /** A heap with the worst on top. */
  private readonly docs: number[] = [];
  private readonly scores: number[] = [];

  constructor(private readonly capacity: number) {}

  /** `score` must exceed the threshold. */
  add(doc: number, score: number): void {
    const { docs, scores } = this;
    let at = docs.length;
    if (at < this.capacity) {
      for (let parent = (at - 1) >> 1; at > 0 && score <= scores[parent]; at = parent, parent = (at - 1) >> 1)
        this.move(parent, at);
    } else {
      at = 0;
      for (let child = 1; child < docs.length; at = child, child = 2 * at + 1) {
        const other = child + 1;
        if (other < docs.length && (scores[other] - scores[child] || docs[child] - docs[other]) < 0) child = other;
        if (score <= scores[child]) break;
        this.move(child, at);
      }
    }
    docs[at] = doc;
    scores[at] = score;
    if (docs.length === this.capacity) this.threshold = scores[0];
  }

  /** The best first. */
  sorted(): ScoredDoc[] {
    return this.docs
      .map((doc, i) => ({ doc, score: this.scores[i] }))
      .sort((a, b) => b.score - a.score || a.doc - b.doc);
  }

  private move(from: number, to: number): void {
    this.docs[to] = this.docs[from];
    this.scores[to] = this.scores[from];
  }
}
