name: Desktop

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            app: /usr/bin/eomap-workbench
          - os: windows-latest
            app: release/win-unpacked/EOMAP Workbench.exe
          - os: macos-latest
            app: release/mac-arm64/EOMAP Workbench.app/Contents/MacOS/EOMAP Workbench
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Install and build
        run: npm ci
      - name: Download Electron
        run: npx install-electron
      - name: Let Electron's sandbox start
        if: runner.os == 'Linux'
        run: |
          sudo chown root node_modules/electron/dist/chrome-sandbox
          sudo chmod 4755 node_modules/electron/dist/chrome-sandbox
      - name: Launch the app
        env:
          EOMAP_REQUIRE_ELECTRON: '1'
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} npx playwright test test/e2e/electron.spec.ts
      - name: Package
        run: npm run package
      - name: Install the deb, with its AppArmor profile
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y ./release/eomap-workbench-*.deb
      - name: Launch the packaged app
        env:
          EOMAP_PACKAGED_APP: ${{ matrix.app }}
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} npx playwright test test/e2e/electron.spec.ts -g packaged
      - uses: actions/upload-artifact@v4
        with:
          name: eomap-workbench-${{ runner.os }}
          path: release/eomap-workbench-*
          if-no-files-found: error
