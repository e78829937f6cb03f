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
      # A folder of its own for xtask, as Windows lets no test build replace a running program.
      - run: cargo run --package xtask --target-dir target/xtask -- test

  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: Linux, os: ubuntu-24.04, task: dist }
          - { system: Windows, os: ubuntu-24.04, task: dist windows }
          - { system: macOS, os: macos-latest, task: dist }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - name: The tag names the version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(cargo pkgid --package widthpot | sed 's/.*[#@]//')"
      - if: matrix.system == 'Linux'
        uses: mamba-org/setup-micromamba@v2
      - if: matrix.system == 'Windows'
        run: rustup target add x86_64-pc-windows-gnu
      - run: cargo xtask ${{ matrix.task }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: |
            target/dist/*.zip
            target/dist/*-setup.exe
          if-no-files-found: error

  validate:
    needs: package
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-22.04, clap-validator: ubuntu-22.04 }
          - { os: windows-latest, clap-validator: windows }
          - { os: macos-latest, clap-validator: macos-15-aarch64 }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: ${{ runner.os }}
          path: packages
      - name: Download the validators
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh release download 0.4.1 --repo free-audio/clap-validator --dir validators \
            --pattern '*-${{ matrix.clap-validator }}.zip'
          gh release download v1.0.4 --repo Tracktion/pluginval --dir validators --pattern "pluginval_$RUNNER_OS.zip"
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install --yes libasound2 libfreetype6 libfontconfig1
      - run: .github/validate.sh
      - name: Install and uninstall
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $plugins = "$env:CommonProgramFiles\VST3\Widthpot.vst3", "$env:CommonProgramFiles\CLAP\Widthpot.clap"
          Start-Process (Get-Item packages\*-setup.exe).FullName /S -Wait
          if ((Test-Path $plugins) -contains $false) { throw "a plugin was not installed" }
          Start-Process "$env:ProgramFiles\Widthpot\Uninstall.exe" /S -Wait
          if ((Test-Path $plugins) -contains $true) { throw "a plugin was not removed" }

  attach:
    if: github.ref_type == 'tag'
    needs: [test, validate]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: packages
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --draft --generate-notes
          gh release upload "$GITHUB_REF_NAME" packages/* --clobber
