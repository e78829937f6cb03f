#!/usr/bin/env bash
# Checks the archive in packages/ with the release archives of clap-validator and pluginval in validators/.
set -euo pipefail
shopt -s nullglob

for zip in packages/*.zip validators/*.zip; do
    unzip -q -o "$zip" -d "$(dirname "$zip")"
done
for tarball in validators/*.tar.gz; do
    tar -xzf "$tarball" -C validators
done

validator() {
    local program
    program=$(find validators -type f \( -name "$1" -o -name "$1.exe" \) -print -quit)
    chmod +x "${program:?$1 is not in its archive}"
    "$program" "${@:2}"
}

unpacked=(packages/Widthpot-*/)
package=$PWD/${unpacked[0]%/}
"$package/widthpot" demo -o sweep.wav
validator clap-validator validate "$package/Widthpot.clap"
# The editor needs OpenGL, which not every runner has.
validator pluginval --strictness-level 5 --skip-gui-tests --validate "$package/Widthpot.vst3"
