// Bars for six of the measures, as SVG. It has a background of its own, since an image cannot know its page's colour.
import { CONTENDERS, type Figures, type Id, NAMES } from './contenders.ts';
import { type Key, MEASURES, type Results } from './measures.ts';
import { formatted } from './report.ts';

const PANELS: [Key, string][][] = [
  [
    ['route', 'Whole route'],
    ['esm', 'First answer, ESM'],
    ['cjs', 'First answer, CommonJS'],
  ],
  [
    ['next', 'Next 200 calls add'],
    ['small', '1 KB order'],
    ['memory', 'Memory, 5 MB order'],
  ],
];

const MARGIN = 20;
const LABELS = 230;
const PANEL = 220;
const LONGEST_BAR = 155;
const LINE = 22;
const BAND = (CONTENDERS.length + 2) * LINE;

const STYLE = `
  svg { font: 13px system-ui, sans-serif }
  .page { fill: #ffffff } text { fill: #1f2328 } .peer { fill: #8c959f } .floor { fill: #d0d7de } .ours { fill: #0969da }
  .strong { font-weight: 600 } .note { fill: #59636e }
  @media (prefers-color-scheme: dark) {
    .page { fill: #0d1117 } text { fill: #e6edf3 } .peer { fill: #7d8590 } .floor { fill: #3d444d } .ours { fill: #4493f8 }
    .note { fill: #9198a1 }
  }
`;

const kindOf = (id: Id) => (id === 'api' || id === 'gate' ? 'ours' : id === 'floor' ? 'floor' : 'peer');

const emphasisOf = (id: Id) => (kindOf(id) === 'ours' ? ' class="strong"' : '');

const baseline = (top: number, row: number) => top + (row + 1) * LINE;

function labels(top: number): string[] {
  return CONTENDERS.map(
    (id, row) => `<text x="${LABELS}" y="${baseline(top, row)}" text-anchor="end"${emphasisOf(id)}>${NAMES[id]}</text>`,
  );
}

function bars(figures: Figures, left: number, top: number): string[] {
  const largest = Math.max(...CONTENDERS.map((id) => figures.get(id) ?? 0));
  return CONTENDERS.flatMap((id, row) => {
    const figure = figures.get(id);
    if (figure === undefined) return [];
    const width = Math.max(1, Math.round((figure / largest) * LONGEST_BAR));
    const y = baseline(top, row);
    return [
      `<rect class="${kindOf(id)}" x="${left}" y="${y - 12}" width="${width}" height="15" rx="2"/>`,
      `<text x="${left + width + 6}" y="${y}"${emphasisOf(id)}>${formatted(figure)}</text>`,
    ];
  });
}

export function chart(results: Results): string {
  const shapes = PANELS.flatMap((band, index) => {
    const top = MARGIN + 12 + index * BAND;
    const panels = band.flatMap(([key, title], column) => {
      const left = LABELS + 12 + column * PANEL;
      const heading = `<text class="strong" x="${left}" y="${top}">${title} (${MEASURES[key].unit})</text>`;
      return [heading, ...bars(results.get(key) ?? new Map(), left, top)];
    });
    return [...labels(top), ...panels];
  });
  const width = LABELS + 3 * PANEL + MARGIN;
  const height = PANELS.length * BAND + 2 * MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    '<title>Cold start, time for a request and peak memory of lambda-gate and its peers</title>',
    `<style>${STYLE}</style>`,
    `<rect class="page" width="${width}" height="${height}" rx="6"/>`,
    ...shapes,
    `<text class="note" x="${LABELS + 12}" y="${height - MARGIN}">Shorter is better. Each panel has its own scale, from zero.</text>`,
    '</svg>\n',
  ].join('\n');
}
