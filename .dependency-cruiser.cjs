// Imports point one way. `npm run imports` checks it.

/** From the top down. A folder may import those of lower layers, and those beside it. */
const LAYERS = [
  ['cli', 'electron'],
  ['core/library'],
  ['core/workbench'],
  ['core/project', 'core/jobs'],
  ['core/views'],
  ['core/statics'],
  ['core/imaging'],
  ['core/flow-design'],
  ['core/near-surface'],
  ['core/mapping', 'core/moveout'],
  ['core/survey', 'core/processing', 'core/modelling'],
  ['core/formats', 'core/signal', 'core/inversion'],
  ['core/kernels', 'core/base'],
];

/** The few files of the core that run in the page too. */
const SHARED_WITH_RENDERER =
  '^core/(base/(errors|id-ranges|numbers|wire|wording)|moveout/(mute|velocity-field)|near-surface/(pairs|velocity-grid)|processing/flow|project/ancestry|signal/(fft|time-axis)|statics/(settings/horizon|solution)|survey/numbering|workbench/service/(client|events))\\.ts$';

const within = (folders) => `^(${folders.join('|')})/`;
const packages = (...names) => `(^|/)node_modules/(${names.join('|')})/`;
const atRunTime = { dependencyTypesNot: ['type-only'] };

const downwardOnly = LAYERS.slice(1).map((folders, above) => ({
  name: 'imports-point-down',
  from: { path: within(folders) },
  to: { path: within(LAYERS.slice(0, above + 1).flat()) },
}));

const rules = [
  ...downwardOnly,
  {
    name: 'every-core-folder-has-a-layer',
    from: {},
    to: { path: '^core/[^/]+/', pathNot: within(LAYERS.flat()) },
  },
  {
    name: 'core-has-no-windows',
    from: { path: '^core/' },
    to: { path: ['^renderer/', packages('electron', 'react', 'react-dom', 'three')] },
  },
  {
    name: 'hosts-stay-apart',
    from: { path: '^(cli|electron)/' },
    to: { path: '^(cli|electron|renderer)/', pathNot: '^$1/' },
  },
  {
    name: 'library-is-for-users',
    from: { path: '^(core|cli|electron|renderer)/', pathNot: '^core/library' },
    to: { path: '^core/library' },
  },
  {
    name: 'renderer-takes-only-types',
    from: { path: ['^renderer/', SHARED_WITH_RENDERER] },
    to: { path: '^(core|cli|electron)/', pathNot: SHARED_WITH_RENDERER, ...atRunTime },
  },
  {
    name: 'renderer-has-no-node',
    from: { path: ['^renderer/', SHARED_WITH_RENDERER] },
    to: { dependencyTypes: ['core'] },
  },
  {
    name: 'product-needs-no-tooling',
    from: { path: '^(core|cli|electron|renderer)/' },
    to: { path: '^(test|build)/' },
  },
  { name: 'no-cycles', from: {}, to: { circular: true } },
  { name: 'every-import-resolves', from: {}, to: { couldNotResolve: true } },
];

module.exports = {
  forbidden: rules.map((rule) => ({ severity: 'error', ...rule })),
  options: {
    parser: 'tsc',
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^core/kernels/(assembly|wasm)/' },
    skipAnalysisNotInRules: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
