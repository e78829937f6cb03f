name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: "1.95"
  # Where the packages' links for a class lead. Set the variable if the site has a domain of its own.
  WIDTHPOT_SITE: ${{ vars.WIDTHPOT_SITE || format('https://{0}.github.io/{1}/', github.repository_owner, github.event.repository.name) }}

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      # The samples of stored formats have to keep their line ends.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      # The runner's own screen is smaller than the editor.
      - if: runner.os == 'Windows'
        shell: powershell
        run: Set-DisplayResolution -Width 1920 -Height 1080 -Force
      # A folder of its own for xtask, as Windows lets no test build replace a running program.
      - run: cargo run --package xtask --target-dir target/xtask -- test

  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: linux, os: ubuntu-24.04 }
          - { system: windows, os: ubuntu-24.04 }
          - { system: macos, os: macos-latest }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - if: matrix.system == 'linux'
        uses: mamba-org/setup-micromamba@v2
      - run: cargo xtask dist ${{ matrix.system }}
        env:
          MACOS_CERTIFICATE: ${{ secrets.MACOS_CERTIFICATE }}
          MACOS_CERTIFICATE_PASSWORD: ${{ secrets.MACOS_CERTIFICATE_PASSWORD }}
          MACOS_NOTARY_KEY: ${{ secrets.MACOS_NOTARY_KEY }}
          MACOS_NOTARY_KEY_ID: ${{ secrets.MACOS_NOTARY_KEY_ID }}
          MACOS_NOTARY_ISSUER: ${{ secrets.MACOS_NOTARY_ISSUER }}
          WINDOWS_CERTIFICATE: ${{ secrets.WINDOWS_CERTIFICATE }}
          WINDOWS_CERTIFICATE_PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
          WINDOWS_TIMESTAMP_URL: ${{ secrets.WINDOWS_TIMESTAMP_URL }}
      - uses: actions/upload-artifact@v4
        with:
          name: package-${{ matrix.system }}
          path: |
            target/dist/*.zip
            target/dist/*-setup.exe
          if-no-files-found: error

  check:
    needs: package
    strategy:
      fail-fast: false
      matrix:
        # The last is a part of the name of clap-validator's download.
        include:
          - { system: linux, os: ubuntu-24.04, validator: ubuntu }
          - { system: windows, os: windows-latest, validator: windows }
          - { system: macos, os: macos-latest, validator: macos*aarch64 }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - uses: actions/download-artifact@v4
        with:
          name: package-${{ matrix.system }}
          path: target/dist
      - name: Download the validators
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh release download 0.4.1 --repo free-audio/clap-validator --dir target/validators \
            --pattern '*-${{ matrix.validator }}*.zip'
          gh release download v1.0.4 --repo Tracktion/pluginval --dir target/validators --pattern "pluginval_$RUNNER_OS.zip"
      # The runner's own screen is smaller than the editor.
      - if: runner.os == 'Windows'
        shell: powershell
        run: Set-DisplayResolution -Width 1920 -Height 1080 -Force
      - run: cargo xtask package-check target/validators
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: screenshots-${{ matrix.system }}
          path: target/screenshots

  site:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - run: WIDTHPOT_CHROMIUM=$(command -v google-chrome) cargo xtask web test
      - run: cargo xtask web build
      - uses: actions/upload-pages-artifact@v3
        with:
          path: target/web/site

  publish-site:
    if: github.ref_type == 'tag'
    needs: [test, site]
    runs-on: ubuntu-24.04
    environment: github-pages
    permissions:
      pages: write
      id-token: write
    steps:
      - uses: actions/deploy-pages@v4

  attach:
    if: github.ref_type == 'tag'
    needs: [test, check]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - uses: actions/download-artifact@v4
        with:
          pattern: package-*
          path: target/dist
          merge-multiple: true
      - run: cargo xtask gather "$GITHUB_REF_NAME"
      - env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --draft --generate-notes
          gh release upload "$GITHUB_REF_NAME" target/release-files/* --clobber
