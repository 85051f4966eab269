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
  'import',
  'transfer',
  'api',
  'files',
  'operations',
  'drivers',
  'stored',
  'host',
  'helpers',
  'protocol',
];
const DRIVERS = ['windows', 'mtp', 'virtual'];
/** The same within two layers. Rooms on one level do not import each other. */
const ROOMS = {
  api: [['changes', 'services'], ['streams'], ['objects'], ['connection']],
  transfer: [['import'], ['up', 'down'], ['plan'], ['keep', 'capture'], ['local'], ['job']],
};
/** These use devices as any user of the library would. */
const CLIENTS = LAYERS.slice(0, LAYERS.indexOf('import'));

const above = (layer) => ['index', ...LAYERS.slice(0, LAYERS.indexOf(layer))];
const upwards = (names) => ({
  regex: `^(\\.\\./)+(${names.join('|')})(/|$)`,
  message: 'Imports point down only: see docs/architecture.md.',
});
const ownTop = { regex: '^\\.\\./[^./]+$', message: "A room does not import from its layer's top." };
const intoRooms = {
  regex: '/(api|transfer)/(?!objects/description$|job/summary$)[^/]+/',
  allowTypeImports: true,
  message: 'Call what stands at the top of api/ and transfer/.',
};
const forbid = (folder, ...patterns) => ({
  files: [`src/${folder}/**/*.ts`],
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});
const roomRules = (layer, levels) =>
  levels.flatMap((level, index) =>
    level.map((room) => {
      const notBelow = levels.slice(0, index + 1).flat();
      return forbid(`${layer}/${room}`, upwards([...above(layer), ...notBelow]), ownTop);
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
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: 'error',
    },
  },
  ...LAYERS.map((layer) => forbid(layer, upwards(above(layer)), ...(CLIENTS.includes(layer) ? [intoRooms] : []))),
  ...DRIVERS.map((name) =>
    forbid(`drivers/${name}`, upwards([...above('drivers'), ...DRIVERS.filter((other) => other !== name)])),
  ),
  ...Object.entries(ROOMS).flatMap(([layer, levels]) => roomRules(layer, levels)),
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
