#!/bin/sh
set -e
# dpkg says "remove" and rpm "0" when this is no upgrade.
if { [ "$1" = remove ] || [ "$1" = 0 ]; } && [ -d /run/systemd/system ]; then
	systemctl disable --now techmd.service || true
fi
