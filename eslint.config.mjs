import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Each layer, and the layers that it may import. */
const LAYERS = {
  packing: [],
  image: [],
  formats: [],
  manifest: ['packing', 'formats'],
  atlas: ['packing', 'image', 'formats', 'manifest'],
  engine: ['packing', 'image', 'formats', 'manifest', 'atlas'],
  cli: ['packing', 'formats', 'manifest', 'atlas'],
  extension: ['manifest'],
};

const restrict = (files, patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const banned = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const isHost = layer === 'extension';
  return restrict(
    [`src/${layer}/**`],
    [
      { regex: `\\./(${banned.join('|')})/`, allowTypeImports: isHost, message: 'Imports run one way.' },
      ...(isHost ? [] : [{ regex: '^vscode$', message: 'Only the extension imports vscode.' }]),
      ...(layer === 'packing' ? [{ regex: '^node:', message: 'Packing does no I/O.' }] : []),
    ],
  );
});

export default defineConfig(
  { ignores: ['dist', '.cache', '**/node_modules'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**/*.ts', 'scripts/**/*.ts', 'webview/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  layerRules,
  restrict(
    ['webview/**'],
    [
      {
        regex: '/src/(?!packing/variants$)',
        allowTypeImports: true,
        message: 'The webview shares only types and the names of the variants.',
      },
    ],
  ),
);
