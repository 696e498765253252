# The list of checks is in .ci/run, so add a new check there.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v6
        with:
          # compat/released takes each release from the history.
          fetch-depth: 0
          persist-credentials: false

      # The oldest major version that envclass supports. The checks install the newer ones themselves.
      - uses: actions/setup-node@v6
        with:
          node-version: 20.20.2
          cache: npm
          cache-dependency-path: |
            package-lock.json
            compat/**/package-lock.json

      # This only puts micromamba on the PATH, for compat/conda.
      - uses: mamba-org/setup-micromamba@v3
        with:
          micromamba-version: 2.9.0-0
          init-shell: none

      - run: .ci/run --without-shared
