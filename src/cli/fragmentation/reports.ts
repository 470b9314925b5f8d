// The figures of each mode, laid out as a `Report`.
import type { BuddyAllocator } from '../../alloc/buddy.js';
import type { ClassicReport } from '../../lab/classic.js';
import type { Comparison } from '../../lab/compare.js';
import type { LiveFragmentation } from '../../lab/live.js';
import type { Replay } from '../../lab/replay.js';
import { STAGES } from '../../lab/thesis.js';
import type { Tuning } from '../../lab/tune.js';
import { type Waste, wasteOf } from '../../lab/waste.js';
import type { WorkloadReport } from '../../lab/workload.js';
import { formatBytes, formatNumber, plural } from '../format.js';
import { type CsvRecord, percent, type Report, type Sheet, type Timeline } from './report.js';

const FEW_REGIONS = 2;
const WASTE_HEADINGS = ['Internal', 'External', 'Total'];
const COUNT_HEADINGS = ['Allocations', 'Releases', 'Splits', 'Merges'];

function wasteCells({ internal, external, total }: Waste): string[] {
  return [internal, external, total].map(percent);
}

function countCells({ allocations, releases, splits, merges }: BuddyAllocator['counts']): string[] {
  return [allocations, releases, splits, merges].map(formatNumber);
}

function lineOf(name: string, history: number[], step: number): Timeline['lines'][number] {
  return { name, points: history.map((total, i) => [(i + 1) * step, total]) };
}

function replaySheet(title: string, replays: [string, Replay][]): Sheet {
  return {
    title,
    headings: ['Table', 'File', 'Blocks', ...COUNT_HEADINGS, ...WASTE_HEADINGS],
    rows: replays.map(([name, replay]) => ({
      cells: [
        name,
        formatBytes(replay.fileBytes),
        formatNumber(replay.blocks),
        ...countCells(replay),
        ...wasteCells(replay),
      ],
      waste: replay,
    })),
  };
}

function replayRecord(table: string, replay: Replay): CsvRecord {
  const { internal, external, total, fileBytes, usedBytes, blocks, allocations, releases, splits, merges } = replay;
  const commits = replay.history.length;
  return {
    table,
    commits,
    internal,
    external,
    total,
    fileBytes,
    usedBytes,
    blocks,
    allocations,
    releases,
    splits,
    merges,
  };
}

export function liveReport(live: LiveFragmentation): Report {
  const records = live.sizes.map((row) => ({
    ...row,
    freeBytes: row.size * row.freeBlocks,
    waitingBytes: row.size * row.waitingBlocks,
  }));
  if (live.regions === 0) {
    return {
      summary: "The postings file is empty: every list so far lies in the vocabulary's leaves.",
      sheets: [],
      json: live,
      records,
    };
  }
  const bytes = Object.entries({
    'In lists': live.usedBytes,
    'Unused inside blocks': live.wastedBytes,
    Free: live.freeBytes,
    'Waiting to be reused': live.waitingBytes,
    File: live.fileBytes,
  });
  const sheets: Sheet[] = [
    {
      title: 'Waste',
      headings: ['Table', ...WASTE_HEADINGS],
      rows: [{ cells: [live.table, ...wasteCells(live)] }],
    },
    {
      title: 'Bytes',
      note: `The largest free block has ${plural(live.largestFreeBlock, 'byte')}. Waiting space counts as external.`,
      headings: ['Use', 'Bytes', 'Share'],
      rows: bytes.map(([use, count]) => ({
        cells: [use, formatNumber(count), percent((100 * count) / live.fileBytes)],
      })),
    },
    {
      title: 'Blocks by size',
      note: 'The parts of the file add up to the total waste.',
      headings: ['Size', 'Blocks', 'Used bytes', 'Unused bytes', 'Internal', 'Free', 'Waiting', 'Of the file'],
      rows: records
        .filter((row) => row.blocks + row.freeBlocks + row.waitingBlocks > 0)
        .map((row) => {
          const allocated = live.fileBytes - row.freeBytes - row.waitingBytes;
          const waste = wasteOf(live.fileBytes, allocated, allocated - row.wastedBytes);
          const { internal } = wasteOf(row.size * row.blocks, row.size * row.blocks, row.usedBytes);
          const cells = [
            ...[row.size, row.blocks, row.usedBytes, row.wastedBytes].map(formatNumber),
            percent(internal),
            ...[row.freeBlocks, row.waitingBlocks].map(formatNumber),
            percent(waste.total),
          ];
          return { cells, waste };
        }),
    },
  ];
  const size = `${formatBytes(live.fileBytes)} in ${plural(live.regions, 'region')} of ${plural(live.regionBytes, 'byte')}`;
  const small = live.regions <= FEW_REGIONS ? ' It grows by whole regions, so a small one can be mostly free.' : '';
  return {
    summary: `The postings file has ${size}, and wastes ${percent(live.total)}.${small}`,
    sheets,
    json: live,
    records,
  };
}

export function comparisonReport(comparison: Comparison): Report {
  const { commits } = comparison;
  const fresh = Object.entries(comparison.tables);
  const grown = commits === 1 ? [] : fresh.map(([name, result]): [string, Replay] => [name, result.grown]);
  const sheets = [replaySheet('Loaded at once, as by "ir compact --table"', fresh)];
  if (commits > 1) sheets.push(replaySheet(`Grown in ${commits} commits`, grown));
  return {
    summary: `This index's lists, ${formatBytes(fresh[0][1].usedBytes)} outside the leaves, replayed under ${plural(fresh.length, 'size table')}.`,
    sheets,
    timeline: {
      title: 'Total waste as the index grows',
      unit: 'commits',
      lines: fresh.map(([name, result]) => lineOf(name, result.grown.history, 1)),
    },
    json: comparison,
    records: [...fresh, ...grown].map(([name, replay]) => replayRecord(name, replay)),
  };
}

/** `file` is where the table is saved. */
export function tuningReport({ rows, candidates, predicted, rivals }: Tuning, file: string): Report {
  const replays: [string, Replay][] = [['tuned', predicted], ...rivals];
  const sheet = replaySheet('Predicted for "ir compact --table"', replays);
  const { internal, external, total } = predicted;
  return {
    summary: `The best of ${plural(candidates, 'table')} wastes ${percent(total)}, with ${plural(rows.length, 'size')} from ${rows[0][0]} to ${plural(rows[rows.length - 1][0], 'byte')}.`,
    sheets: [{ ...sheet, note: `Saved as ${file}, for "ir compact --table" or "ir index --table".` }],
    json: { file, candidates, internal, external, total, rows, tables: Object.fromEntries(replays) },
    records: replays.map(([name, replay]) => replayRecord(name, replay)),
  };
}

export function classicReport(classic: ClassicReport): Report {
  const results = Object.entries(classic.tables);
  const beside = (own: string | undefined, printed: string | undefined): string =>
    `${own ?? '-'}${printed ? ` (${printed})` : ''}`;
  const staged = (kind: keyof Waste, i: number): Sheet => ({
    title: `${WASTE_HEADINGS[i]} fragmentation in percent, by regions used`,
    headings: ['Table', ...STAGES.map(String)],
    rows: results.map(([name, { stages, thesis }]) => ({
      cells: [
        name,
        ...STAGES.map((_, at) =>
          beside(stages[at]?.[kind].toFixed(2), thesis?.stages[at][kind].toFixed(2).padStart(5)),
        ),
      ],
    })),
  });
  const ending: Sheet = {
    title: 'At the end',
    headings: ['Table', 'Regions', 'Occurrences', 'Allocated', 'Released', ...WASTE_HEADINGS],
    rows: results.map(([name, { end, occurrences, allocated, released, thesis }]) => ({
      cells: [
        name,
        String(end.regions),
        formatNumber(occurrences),
        beside(formatNumber(allocated), thesis && formatNumber(thesis.allocated)),
        beside(formatNumber(released), thesis && formatNumber(thesis.released).padStart(5)),
        ...wasteCells(end),
      ],
      waste: end,
    })),
  };
  if (results.some(([, { stages }]) => stages.length < STAGES.length)) {
    ending.note = `The words ran out before ${STAGES.at(-1)} regions did; give more documents to reach every stage.`;
  }
  return {
    summary: `The experiment of Wung (1983) on ${plural(classic.documents, 'document')} with ${plural(classic.occurrences, 'occurrence')}. The thesis's figures are in brackets.`,
    sheets: [...(['internal', 'external', 'total'] as const).map(staged), ending],
    timeline: {
      title: 'Total waste as the pool grows',
      unit: 'regions',
      lines: results.map(([name, { stages }]) => ({
        name,
        points: stages.map(({ regions, total }) => [regions, total]),
      })),
    },
    json: classic,
    records: results.flatMap(([table, { stages, allocated, released, thesis }]) =>
      STAGES.map((regions, at) => ({
        table,
        regions,
        internal: stages[at]?.internal,
        external: stages[at]?.external,
        total: stages[at]?.total,
        thesisInternal: thesis?.stages[at].internal,
        thesisExternal: thesis?.stages[at].external,
        thesisTotal: thesis?.stages[at].total,
        allocated,
        released,
      })),
    ),
  };
}

export function workloadReport(workload: WorkloadReport): Report {
  const results = Object.entries(workload.tables);
  const { requests, seed, meanBytes, meanLifetime } = workload;
  const probes = results.flatMap(([name, result]) =>
    result.probes === undefined ? [] : `${name} ${result.probes.toFixed(0)}`,
  );
  return {
    summary: `${plural(requests, `${workload.workload} request`)} from seed ${seed}, of about ${meanBytes} bytes, each held for about ${plural(meanLifetime, 'request')}.`,
    sheets: [
      {
        title: 'Mean waste over the second half of the run',
        note: `Free runs searched per request, which a buddy system avoids: ${probes.join(', ')}.`,
        headings: ['Allocator', 'Pool', ...COUNT_HEADINGS, ...WASTE_HEADINGS],
        rows: results.map(([name, result]) => ({
          cells: [name, formatBytes(result.poolBytes), ...countCells(result), ...wasteCells(result)],
          waste: result,
        })),
      },
    ],
    timeline: {
      title: 'Total waste during the run',
      unit: 'requests',
      lines: results.map(([name, { history }]) => lineOf(name, history, requests / history.length)),
    },
    json: workload,
    records: results.map(([table, { history: _history, ...figures }]) => ({
      table,
      ...figures,
      probes: figures.probes,
    })),
  };
}
