# Builds each platform's prebuild, tries it there, and packs them all into one tarball. It publishes nothing.
name: Prebuilds

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  # Run with the prebuild as the only addon: it must load, and read what it has compressed.
  TRY_PREBUILD: >-
    npm run compile &&
    export SEQLANE_BACKEND=native &&
    node dist/cli.js info &&
    node dist/cli.js generate --size 20MiB -o sample.fq.gz &&
    node dist/cli.js convert --to fasta -o sample.fa.zst sample.fq.gz &&
    node dist/cli.js stats sample.fq.gz sample.fa.zst

defaults:
  run:
    shell: bash

jobs:
  # Debian 12's glibc and GCC are the ones whose newer symbols the sources avoid.
  glibc:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install --yes g++-aarch64-linux-gnu
      - run: bash .ci/run prebuilds
      - run: eval "$TRY_PREBUILD"
      - uses: actions/upload-artifact@v4
        with: { name: prebuild-glibc, path: prebuilds, if-no-files-found: error }

  musl:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with: { repository: intel/isa-l, ref: v2.31.1, path: build-sources/isal }
      - uses: actions/checkout@v4
        with: { repository: facebook/zstd, ref: v1.5.7, path: build-sources/zstd }
      # Actions themselves don't run in an arm64 Alpine container, so only this step enters one.
      - run: |
          docker run --rm --env TRY_PREBUILD --volume "$PWD:/seqlane" --workdir /seqlane node:20-alpine sh -ec '
            apk add build-base linux-headers nasm python3
            npm run prebuild -- --isal build-sources/isal --zstd build-sources/zstd
            eval "$TRY_PREBUILD"'
      - uses: actions/upload-artifact@v4
        with: { name: "prebuild-musl-${{ matrix.os }}", path: prebuilds, if-no-files-found: error }

  macos-and-windows:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-14, macos-15-intel, windows-2022]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - if: runner.os == 'macOS'
        run: |
          brew install isa-l zstd
          npm run prebuild -- --isal "$(brew --prefix isa-l)" --zstd "$(brew --prefix zstd)"
      - if: runner.os == 'Windows'
        run: |
          vcpkg install isal zstd --triplet x64-windows-static
          prefix="$VCPKG_INSTALLATION_ROOT/installed/x64-windows-static"
          npm run prebuild -- --isal "$prefix" --zstd "$prefix"
      - run: eval "$TRY_PREBUILD"
      - uses: actions/upload-artifact@v4
        with: { name: "prebuild-${{ matrix.os }}", path: prebuilds, if-no-files-found: error }

  pack:
    needs: [glibc, musl, macos-and-windows]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - uses: actions/download-artifact@v4
        with: { pattern: prebuild-*, path: prebuilds, merge-multiple: true }
      - run: npm pack
      - uses: actions/upload-artifact@v4
        with: { name: tarball, path: seqlane-*.tgz, if-no-files-found: error }
