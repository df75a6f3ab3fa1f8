import { css, unsafeCSS, type CSSResultGroup } from 'lit';

export const SANS_SERIF = 'Inter, system-ui, sans-serif';
export const MONOSPACE = 'ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace';

export const styles: CSSResultGroup = css`
  /* Colours */
  section {
    color-scheme: light;
    --surface: #ffffff;
    --sunken: #f5f6f9;
    --border: #d8dce4;
    --line: #858d9d;
    --text: #1b2030;
    --muted: #596174;
    --accent: #4a3fd0;
    --accent-tint: #ecebfd;
    --good: #0b6b3d;
    --good-tint: #dff5e8;
    --warn: #834b00;
    --warn-tint: #fdefd0;
    --bad: #ad1f28;
    --bad-tint: #fde5e6;
    --mono: ${unsafeCSS(MONOSPACE)};
    font: 12px/1.5 ${unsafeCSS(SANS_SERIF)};
  }
  @media (prefers-color-scheme: dark) {
    section {
      color-scheme: dark;
      --surface: #1b1e27;
      --sunken: #13151c;
      --border: #363b4a;
      --line: #737c91;
      --text: #e7e9f0;
      --muted: #a3abbd;
      --accent: #b0a9ff;
      --accent-tint: #2b2950;
      --good: #74dba3;
      --good-tint: #163526;
      --warn: #f3c36b;
      --warn-tint: #3b2e12;
      --bad: #ff9da1;
      --bad-tint: #461e22;
    }
  }

  /* The panel. The host takes no part in the layout, but lets the page's end scroll clear. */
  :host {
    all: initial;
    --strux-height: 46vh;
    position: absolute;
    display: block;
    width: 1px;
    z-index: 2147483647;
  }
  :host([open]) {
    height: var(--strux-height);
  }
  :host([hidden]) {
    display: none;
  }
  *,
  ::before {
    box-sizing: border-box;
  }
  section {
    position: fixed;
    inset: auto 12px 12px auto;
    direction: ltr;
    color: var(--text);
    background: var(--surface);
    border: 1px solid var(--border);
    border-radius: 8px;
    box-shadow: 0 0 18px #0003;
  }
  :host([open]) section {
    inset: auto 0 0;
    height: var(--strux-height);
    display: grid;
    grid-template: 'bar tabs' 38px 'graph view' minmax(0, 1fr) / minmax(0, 11fr) minmax(0, 9fr);
    border-width: 1px 0 0;
    border-radius: 0;
  }
  [role='separator'] {
    position: absolute;
    inset: -5px 0 auto;
    height: 8px;
    cursor: ns-resize;
    touch-action: none;
  }
  [role='separator']:hover {
    background: var(--accent);
  }
  .bar {
    grid-area: bar;
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 8px;
    padding: 4px;
  }
  [role='tablist'] {
    grid-area: tabs;
    display: flex;
    padding: 0 4px;
  }
  :host([open]) .bar,
  [role='tablist'],
  .toolbar {
    border-bottom: 1px solid var(--border);
  }
  [role='tablist'],
  #view {
    border-left: 1px solid var(--border);
  }
  #view {
    grid-area: view;
    position: relative;
    overflow: auto;
    overscroll-behavior: contain;
    overflow-wrap: anywhere;
    scroll-padding-top: 40px;
  }
  @media (max-width: 720px) {
    :host {
      --strux-height: 70vh;
    }
    :host([open]) section {
      grid-template: 'bar' 38px 'graph' minmax(0, 2fr) 'tabs' 36px 'view' minmax(0, 3fr) / 100%;
    }
    [role='tablist'],
    #view {
      border-left: 0;
    }
  }
  @media print {
    :host {
      display: none;
    }
  }

  /* Controls */
  button,
  input,
  .hint {
    min-height: 26px;
    padding: 0 10px;
    font: inherit;
    color: inherit;
    background: var(--surface);
    border: 1px solid var(--border);
    border-radius: 6px;
  }
  button,
  summary,
  .node {
    cursor: pointer;
  }
  button,
  th,
  .difference {
    white-space: nowrap;
  }
  button:hover,
  summary:hover {
    background: var(--sunken);
  }
  input {
    flex: 0 1 220px;
    min-width: 0;
    margin-right: 4px;
  }
  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }
  .toggle {
    display: flex;
    align-items: center;
    gap: 8px;
    border: 0;
    font-size: 13px;
    font-weight: 600;
  }
  .toggle::before,
  summary::before {
    content: '';
    width: 6px;
    height: 6px;
    border: solid var(--muted);
    border-width: 0 1.5px 1.5px 0;
    rotate: 225deg;
  }
  .toggle[aria-expanded='true']::before,
  [open] > summary::before {
    rotate: 45deg;
  }
  [role='tab'] {
    color: var(--muted);
    font-weight: 500;
    border: 0;
    border-radius: 0;
  }
  [role='tab'][aria-selected='true'] {
    color: var(--accent);
    box-shadow: inset 0 -2px var(--accent);
  }
  .count {
    position: relative;
    padding: 0 6px;
    color: var(--surface);
    background: var(--warn);
    border-radius: 9px;
    font-size: 11px;
    font-weight: 600;
  }
  .unseen {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }

  /* The graph */
  .graph {
    grid-area: graph;
    position: relative;
    background: var(--sunken);
  }
  :where(.graph) > * {
    position: absolute;
    inset: 0;
  }
  .graph svg {
    width: 100%;
    height: 100%;
    cursor: grab;
    touch-action: none;
    -webkit-user-select: none;
    user-select: none;
    text-anchor: middle;
  }
  .zoom {
    inset: auto 8px 8px auto;
    display: flex;
    gap: 4px;
  }
  .hint {
    inset: auto auto 8px 8px;
    max-width: calc(100% - 140px);
    padding: 3px 8px;
    color: var(--muted);
  }
  marker {
    fill: var(--line);
    fill: context-stroke;
  }
  .edge path {
    fill: none;
    stroke: var(--tone, var(--line));
    stroke-width: 1.25;
  }
  .edge:not(.crowded):is(.delivered, .refused, .no-handler, .threw, :hover) path {
    stroke-width: 2.5;
  }
  .edge.messages path {
    stroke-dasharray: 5 4;
  }
  .edge.crowded {
    stroke-opacity: 0.25;
  }
  .edge.crowded:is(.delivered, .refused, .no-handler, .threw, :hover) {
    stroke-opacity: 0.8;
  }
  .edge rect {
    fill: var(--tint, var(--sunken));
  }
  .edge text {
    font: 11px var(--mono);
    fill: var(--tone, var(--muted));
  }
  .node rect {
    fill: var(--surface);
    stroke: var(--line);
  }
  .node .name {
    font-size: 13px;
    font-weight: 600;
    fill: var(--text);
  }
  .node .status {
    font-size: 10.5px;
    fill: var(--muted);
  }
  .node.waiting .status {
    font-weight: 600;
    fill: var(--warn);
  }
  .node g.saved > rect {
    fill: var(--tint, var(--surface));
    stroke: var(--tone, var(--line));
    stroke-width: 1;
    stroke-dasharray: none;
  }
  .node g.saved > text {
    font-size: 10px;
    fill: var(--tone, var(--text));
  }
  .node.absent rect {
    fill: var(--sunken);
    stroke-dasharray: 4 3;
  }
  .node.linked rect {
    fill: var(--accent-tint);
  }
  .node:is(.selected, .active, :hover) rect {
    stroke: var(--accent);
    stroke-width: 2;
  }
  .node.active rect {
    stroke: var(--good);
  }
  .alert circle {
    fill: var(--warn);
  }
  .alert text {
    fill: var(--surface);
    font-weight: 700;
  }

  /* The tabs' contents */
  ol,
  ul,
  p {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  b {
    font-weight: 600;
  }
  ::placeholder,
  .muted,
  .old,
  .empty,
  th {
    color: var(--muted);
  }
  .empty {
    padding: 24px;
    text-align: center;
  }
  .delivered,
  .answered {
    --tone: var(--good);
    --tint: var(--good-tint);
  }
  .refused,
  .no-handler,
  .waiting,
  .warning {
    --tone: var(--warn);
    --tint: var(--warn-tint);
  }
  .threw,
  .failed {
    --tone: var(--bad);
    --tint: var(--bad-tint);
  }
  .link {
    --tone: var(--accent);
    --tint: var(--accent-tint);
  }
  .chip {
    padding: 1px 6px;
    color: var(--tone, var(--muted));
    background: var(--tint, var(--sunken));
    border-radius: 4px;
    font-size: 11px;
  }
  .rules .chip {
    display: inline-block;
  }
  .kind,
  .via {
    padding: 0 6px;
    border: 1px solid var(--line);
    border-radius: 9px;
    font-size: 11px;
  }
  .toolbar {
    position: sticky;
    top: 0;
    z-index: 1;
    display: flex;
    align-items: center;
    gap: 6px;
    padding: 5px 10px;
    background: var(--surface);
  }
  .toolbar span {
    margin-left: auto;
  }
  summary,
  .leaf {
    position: relative;
    display: block;
    padding: 3px 10px 3px 24px;
  }
  summary::-webkit-details-marker {
    display: none;
  }
  summary::before {
    position: absolute;
    inset: 9px auto auto 10px;
    rotate: -45deg;
  }
  .body {
    padding-left: 14px;
  }
  .value,
  .key,
  .differences {
    font: 11.5px/18px var(--mono);
  }
  .text {
    white-space: pre-wrap;
  }
  .key {
    color: var(--accent);
  }
  .change {
    padding: 1px 0;
    border-left: 2px solid var(--border);
    content-visibility: auto;
    contain-intrinsic-size: auto 46px;
  }
  .change[data-depth='0'] {
    border-left: 0;
  }
  .change[data-depth='0']:not(:first-child),
  .slice + .slice,
  .problem + .problem,
  td {
    border-top: 1px solid var(--border);
  }
  .heading {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 2px 8px;
  }
  .chips {
    flex: 1 1 140px;
    display: flex;
    flex-wrap: wrap;
    gap: 2px 4px;
  }
  time {
    font-size: 11px;
    font-variant-numeric: tabular-nums;
  }
  .difference {
    display: flex;
    gap: 1ch;
  }
  .difference span {
    overflow: hidden;
    text-overflow: ellipsis;
  }
  .difference .key {
    flex: none;
    max-width: 40%;
  }
  .difference :is(.old, .new) {
    flex: 1 1 0;
    max-width: max-content;
  }
  table {
    width: calc(100% - 20px);
    margin: 4px 10px 8px;
    border-collapse: collapse;
    /* On a page without a doctype, a table does not inherit these. */
    font: inherit;
    color: inherit;
  }
  th,
  td {
    padding: 3px 8px 3px 0;
    text-align: left;
    vertical-align: baseline;
  }
  th {
    font-weight: 500;
  }
  .problem {
    padding: 8px 12px;
  }
`;
