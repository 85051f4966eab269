# We have not run this workflow: we have no Windows machine and no GitHub runner. Its first run is a real test.
name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  windows:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci
      # This calls the real device manager. It fails if the shim or WPD cannot load.
      - name: Load the shim
        run: node bin/wpd.js devices --json
      - run: npm test

  wine:
    runs-on: ubuntu-latest
    # The committed DLL has the bytes that this release's mingw-w64 gives.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: npm ci
      - run: node native-bindings/build.mjs --check
      - run: npm run test:windows
