import { describe, expect, it } from 'vitest';
import { raceQueries } from '../../bench/speed/race.js';

const classes = [{ name: 'AND count', operator: 'AND', mode: 'count', queries: Array(180).fill(['a', 'b']) }];

/** An engine that reports `cold` microseconds a query on its first pass, and `warm` after it. */
function engine(name, cold, warm) {
  const peer = { name, passes: 0, run: async () => ({ time: peer.passes++ === 0 ? cold : warm, hits: [] }) };
  return peer;
}

describe('the race of queries', () => {
  it('reports the warm time of an engine whose first pass is slow', async () => {
    const [{ times }] = await raceQueries([engine('ir', 300, 100), engine('Lucene', 6000, 400)], classes);
    expect(times).toEqual({ ir: 100, Lucene: 400 });
  });

  it('asks MiniSearch only once where a pass takes it seconds', async () => {
    const [slow, quick] = [engine('MiniSearch', 60_000, 50_000), engine('MiniSearch', 900, 700)];
    expect((await raceQueries([slow], classes))[0].times).toEqual({ MiniSearch: 60_000 });
    expect(slow.passes).toBe(1);
    expect((await raceQueries([quick], classes))[0].times).toEqual({ MiniSearch: 700 });
  });
});
