#!/bin/sh
cd "$(dirname "$0")" || exit 1
PATH="$PATH:/opt/homebrew/bin:/usr/local/bin"

# The first Python that suits is used. Failing that, the usual one says why it does not suit.
found=python3
for python in python3.15 python3.14 python3.13 python3.12 python3.11 python3; do
    if "$python" start.py --check >/dev/null 2>&1; then
        found=$python
        break
    fi
done
if "$found" -c "" 2>/dev/null; then
    "$found" start.py "$@" && exit 0
else
    echo "StoreRoute needs Python 3.11 to 3.15, and none was found. Install one from python.org, and start again."
    echo "StoreRoute 需要 Python 3.11 至 3.15，但未找到。请从 python.org 安装后重新启动。"
fi
printf "Press Return to close. 按回车键关闭。"
read -r _
exit 1
