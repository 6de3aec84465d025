import js from '@eslint/js';
import typescript from 'typescript-eslint';

export default typescript.config({
    files: ['**/*.ts'],
    ignores: ['.test/**'],
    extends: [js.configs.recommended, typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
        eqeqeq: 'error',
        '@typescript-eslint/no-floating-promises': [
            'error',
            { allowForKnownSafeCalls: [{ from: 'package', package: 'node:test', name: ['test', 'describe', 'it'] }] },
        ],
        'no-restricted-properties': [
            'error',
            ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
                property,
                message: "A program's text must never become markup: build elements with dom.ts.",
            })),
        ],
    },
});
