name: installer

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
      - uses: mamba-org/setup-micromamba@v2
      - name: Install NSIS, and what Qt needs to draw the icon
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq --no-install-recommends \
            nsis libegl1 libgl1 libdbus-1-3 libfontconfig1 libxkbcommon0 fonts-dejavu-core
      - run: python run.py installer
      - uses: actions/upload-artifact@v4
        with:
          name: installer
          path: dist/degtree-*-setup.exe
          if-no-files-found: error
          compression-level: 0

  check:
    needs: build
    runs-on: windows-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v4
        with:
          name: installer
          path: dist
      - name: Install, use, upgrade and uninstall
        shell: pwsh
        run: python -I -u windows/check.py (Get-Item dist/degtree-*-setup.exe).FullName
