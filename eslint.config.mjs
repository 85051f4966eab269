import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** From the top down. A layer may import only from those after it. */
const LAYERS = [
  'page',
  'cli',
  'menu',
  'terminal',
  'mount',
  'serve',
  'doctor',
  'contacts',
  'camera',
  'import',
  'transfer',
  'api',
  'files',
  'operations',
  'drivers',
  'ptp',
  'stored',
  'host',
  'helpers',
  'protocol',
];
const DRIVERS = ['windows', 'mtp', 'virtual'];
/** The same within a layer. Rooms on one level do not import each other. */
const ROOMS = {
  api: [['changes', 'services']],
  operations: [['streams'], ['objects'], ['connection']],
  transfer: [['view'], ['music'], ['plan'], ['keep', 'lists'], ['job']],
  files: [['proof', 'device'], ['music'], ['local'], ['names']],
};
/** These reach a device only through its methods and its tree. */
const CLIENTS = LAYERS.slice(0, LAYERS.indexOf('camera'));
/** Below the front ends, only `files/` changes files. This one holds the single WPD operations of the samples' menus. */
const SINGLE_OPERATIONS = 'src/transfer/object-from-file.ts';

const above = (layer) => ['index', ...LAYERS.slice(0, LAYERS.indexOf(layer))];
const upwards = (names) => ({
  regex: `^(\\.\\./)+(${names.join('|')})(/|$)`,
  message: 'Imports point down only: see docs/architecture.md.',
});
const intoRooms = {
  regex: '/(api|transfer|operations)/(?!objects/(description|listing)$|job/summary$)[^/]+/',
  allowTypeImports: true,
  message: 'Call what stands at the top of api/ and transfer/.',
};
const USE_A_TREE = 'Change files through a FileTree: see docs/architecture.md.';
const deviceChanges = [
  {
    regex: '/operations/changes$|/files/device/(device-steps|new-file|put-file|pump-file|replace)$',
    message: USE_A_TREE,
  },
  { regex: '/open-streams$', importNames: ['createObject', 'updateObject'], message: USE_A_TREE },
];
const diskChanges = {
  regex: '^node:fs',
  importNamePattern: '^(rm|unlink|rename|writeFile|createWriteStream|copyFile|cp|f?truncate)',
  message: USE_A_TREE,
};
const askingForTheDriver = {
  selector: ":matches(BinaryExpression, SwitchCase) > Literal[value='virtual']",
  message: 'Ask the device what it can do, or call a function of drivers/choose.ts.',
};
const forbid = (folder, ...patterns) => ({
  files: [folder.endsWith('.ts') ? folder : `src/${folder}/**/*.{ts,tsx}`],
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});
const rulesFor = (layer) => [
  upwards(above(layer)),
  ...(CLIENTS.includes(layer) ? [intoRooms] : []),
  ...(above('files').includes(layer) ? deviceChanges : []),
  ...(['serve', 'camera', 'transfer', 'api'].includes(layer) ? [diskChanges] : []),
];
const roomRules = (layer, levels) =>
  levels.flatMap((level, index) =>
    level.map((room) => {
      const notBelow = [...levels.slice(0, index).flat(), ...(layer === 'files' ? [] : level)];
      // The kept copies are new files in a folder of their own.
      const rules = rulesFor(layer).filter((rule) => room !== 'keep' || rule !== diskChanges);
      return forbid(`${layer}/${room}`, ...rules, ...(notBelow.length > 0 ? [upwards(notBelow)] : []));
    }),
  );

export default ts.config(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['test/**/*.ts'],
    extends: [ts.configs.recommended],
    languageOptions: { globals: globals.jest },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: 'error',
    },
  },
  ...LAYERS.map((layer) => forbid(layer, ...rulesFor(layer))),
  ...DRIVERS.map((name) =>
    forbid(`drivers/${name}`, upwards([...above('drivers'), ...DRIVERS.filter((other) => other !== name)])),
  ),
  ...Object.entries(ROOMS).flatMap(([layer, levels]) => roomRules(layer, levels)),
  forbid(SINGLE_OPERATIONS, upwards(above('transfer'))),
  {
    files: above('drivers').map((layer) => `src/${layer}/**/*.ts`),
    rules: { 'no-restricted-syntax': ['error', askingForTheDriver] },
  },
  {
    files: ['serve', 'camera', 'import', 'transfer', 'api'].map((layer) => `src/${layer}/**/*.ts`),
    rules: {
      'no-restricted-syntax': [
        'error',
        askingForTheDriver,
        {
          selector: 'CallExpression[callee.property.name=/^send/] > Literal[value=/^WPD_COMMAND_OBJECT_MANAGEMENT_/]',
          message: USE_A_TREE,
        },
      ],
    },
  },
  {
    files: CLIENTS.map((layer) => `src/${layer}/**/*.ts`),
    rules: {
      'no-restricted-properties': [
        'error',
        ...['channel', 'connection'].map((property) => ({ property, message: 'Use a public method, or add one.' })),
      ],
    },
  },
);
