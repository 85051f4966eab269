# We have not run this workflow: we have no Windows or macOS machine and no GitHub runner. Its first run is a real test.
name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
        node: [20, latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      # As a user starts: this installs and builds. Bash, since PowerShell can drop the --.
      - name: Start in a fresh clone
        run: npm start -- ls --device demo
        shell: bash
      # On Windows this calls the real device manager, and fails if the shim or WPD cannot load.
      - name: Load the platform's driver
        run: node bin/wpd.js devices --json
      - run: npm test

  wine:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    # The committed DLL has the bytes that this release's mingw-w64 gives.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - run: npm ci
      - run: node native-bindings/build.mjs --check
      - run: npm run test:windows
