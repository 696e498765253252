/** @type {import('jest').Config} */
module.exports = {
  roots: ['<rootDir>/spec', '<rootDir>/lib'],
  testMatch: ['**/*.spec.ts'],
  // `npm run typecheck` checks the specs' types, so each is only transpiled here.
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/spec/tsconfig.json' }] },
  moduleNameMapper: {
    '^envclass$': '<rootDir>/lib/index.ts',
    '^envclass/(\\w+)$': '<rootDir>/lib/$1/index.ts',
  },
  testTimeout: 120_000,
  collectCoverageFrom: ['lib/**/*.ts'],
  coverageReporters: ['text', 'json'],
  coverageThreshold: { global: { lines: 95, branches: 95 } },
};
