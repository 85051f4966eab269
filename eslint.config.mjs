import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** From the top down. A layer may import only from those after it. */
const LAYERS = ['cli', 'menu', 'terminal', 'doctor', 'contacts', 'transfer', 'api', 'drivers', 'host', 'protocol'];
const DRIVERS = ['windows', 'mtp', 'virtual'];

const forbid = (folder, names) => ({
  files: [`src/${folder}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${names.join('|')})(/|$)`,
            message: 'Imports point down the layers only: see docs/architecture.md.',
          },
        ],
      },
    ],
  },
});
const above = (layer) => ['index', ...LAYERS.slice(0, LAYERS.indexOf(layer))];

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
  ...LAYERS.map((layer) => forbid(layer, above(layer))),
  ...DRIVERS.map((name) => forbid(`drivers/${name}`, [...above('drivers'), ...DRIVERS.filter((d) => d !== name)])),
);
