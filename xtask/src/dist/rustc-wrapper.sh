#!/bin/sh
# Cargo starts this in place of rustc, which it names first. The search path has to come before those
# that dependencies ask for, as one of them holds this computer's own glibc. Without --no-undefined, a
# function that the old glibc lacks would be left for the plugin's host to miss.
rustc=$1
shift
exec "$rustc" -L "native=$WIDTHPOT_SYSROOT/usr/lib64" "$@" \
    -C "link-arg=--sysroot=$WIDTHPOT_SYSROOT" -C "link-arg=-B$WIDTHPOT_SYSROOT/usr/lib64" \
    -C link-arg=-Wl,--no-undefined,--allow-shlib-undefined
