import { describe, expect, it } from 'vitest';
import { readDocuments, WordNumberer } from '../../src/lab/classic-documents.js';
import { NO_WORD, runClassic } from '../../src/lab/classic.js';
import { SequentialFit } from '../../src/lab/sequential-fit.js';
import { runWorkload } from '../../src/lab/workload.js';
import { tempFolder } from '../support/folders.js';
import { seeded } from '../support/random.js';
import { builtIn, zipfText } from './fixtures.js';

describe("the thesis's experiment", () => {
  const binary = (...documents) =>
    runClassic(
      builtIn('binary'),
      documents.map((words) => Int32Array.from(words)),
    );

  it('releases a full list and then allocates the next size', () => {
    // 10 and 14 bytes fit in 16; 18 need 32.
    const { end, allocated, released } = binary([1, NO_WORD, 1, 1]).report.tables.binary;
    expect({ allocated, released }).toEqual({ allocated: 2, released: 1 });
    expect(end).toMatchObject({ internal: (100 * 14) / 32, external: (100 * 992) / 1024 });
  });

  it('spans to a new block after 254 occurrences', () => {
    const { blocks } = binary(Array(255).fill(1)).maps.get('binary');
    expect(blocks.filter(({ state }) => state === 'used').map(({ used }) => used)).toEqual([1024, 10]);
  });

  it('takes occurrences in order of position, not of document', () => {
    // Word 3 comes second, so it is the buddy of word 1, which is at address 0.
    const { blocks } = binary([1, 2, NO_WORD], [3, 3]).maps.get('binary');
    expect(blocks.find(({ address }) => address === 16).used).toBe(14);
  });

  it('measures each time ten more regions run out, and stops at 50', () => {
    const random = seeded(1);
    const numberer = new WordNumberer();
    const documents = random.many(100, () => numberer.number([zipfText(random, 150)]));
    const { report, maps } = runClassic(builtIn('gf-4'), documents);
    const { stages, end, occurrences, thesis } = report.tables['gf-4'];
    expect(stages.map(({ regions }) => regions)).toEqual([10, 20, 30, 40, 50]);
    expect(end).toEqual(stages[4]);
    expect(occurrences).toBeLessThan(report.occurrences);
    expect(thesis.stages[4].total).toBe(25.68);
    const { blocks, table } = maps.get('gf-4');
    expect(blocks.reduce((bytes, block) => bytes + table.sizes[block.sizeIndex], 0)).toBe(50 * 1024);
  });

  it('reads files and rows, without keys and stop words, and names what it skips', async () => {
    const folder = tempFolder({
      'a.txt': 'The Disk',
      'b.jsonl': '{"_id": "k1", "title": "disk", "text": "of tape"}\n{"id": "k2", "text": "tape"}\n',
      'c.txt': Buffer.alloc(100),
    });
    const warnings = [];
    const documents = await readDocuments([folder], (warning) => warnings.push(warning));
    const [disk, tape] = [documents[0][1], documents[2][0]];
    expect(documents.map((words) => [...words])).toEqual([[NO_WORD, disk], [disk, NO_WORD, tape], [tape]]);
    expect(warnings).toEqual([expect.stringMatching(/c\.txt: skipped/)]);
  });
});

describe('a random workload', () => {
  it.each(['uniform', 'exponential'] as const)('%s repeats for a seed, and differs for another', (kind) => {
    const run = (seed) => runWorkload(builtIn('binary'), kind, seed).report.tables;
    const tables = run(1);
    expect(run(1)).toEqual(tables);
    expect(run(2).binary.total).not.toBe(tables.binary.total);
    expect(tables.binary.internal).toBeGreaterThan(20);
    expect(tables['best-fit']).toMatchObject({ internal: 0, releases: tables.binary.releases });
  });

  it.each([
    ['first', 0],
    ['best', 40],
  ] as const)('%s fit takes the run at %i, and joins released neighbours', (policy, address) => {
    const pool = new SequentialFit(policy, 100);
    const runs = [30, 10, 20, 40].map((size) => pool.allocate(size));
    pool.release(runs[0]);
    pool.release(runs[2]);
    const taken = pool.allocate(15);
    expect(taken.address).toBe(address);
    for (const run of [taken, runs[3], runs[1]]) pool.release(run);
    expect(pool.allocate(100).address).toBe(0);
    expect(pool).toMatchObject({ poolBytes: 100, freeBytes: 0 });
  });
});
