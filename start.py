"""What the double-click starters run: set up on first use, then open the dashboard.

It must be readable by an old Python too, in order to say that it is too old.
"""

from __future__ import annotations

import hashlib
import os
import platform
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

HERE = Path(__file__).resolve().parent
OLDEST, NEWEST = (3, 11), (3, 15)
ENVIRONMENT = HERE / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
MARK = ENVIRONMENT / "storeroute-installed"
LONGEST_FOLDER_PATH = 114
"""Windows allows a path 259 characters, and Streamlit's deepest file takes 145 of them within this folder."""
MIRROR = (
    "If downloading is slow or blocked, ask for the address of a pip mirror, run this, and start again:\n"
    "如果下载很慢或被拦截，请获取一个 pip 镜像的地址，运行以下命令后重新启动：\n"
    '    "{0}" -m pip config set global.index-url ADDRESS'
)


def why_unsuitable(version: tuple[int, int], system: str, machine: str) -> str:
    if not OLDEST <= version <= NEWEST:
        return (
            "This is Python {0}.{1}, and StoreRoute needs {2}.{3} to {4}.{5}. Install one from python.org, and start again.\n"
            "当前是 Python {0}.{1}，而 StoreRoute 需要 {2}.{3} 至 {4}.{5}。请从 python.org 安装后重新启动。"
        ).format(*version, *OLDEST, *NEWEST)
    if system in ("win32", "win-arm64") or (system.startswith("macosx") and machine != "arm64"):
        return (
            "StoreRoute needs 64-bit Python for Intel or AMD on Windows, or Python for Apple silicon on a Mac.\n"
            "StoreRoute 在 Windows 上需要适用于 Intel 或 AMD 的 64 位 Python，在 Mac 上需要适用于 Apple 芯片的 Python。"
        )
    return ""


def wanted_mark() -> str:
    """Return the mark of a finished set-up. It changes with what is needed, and when the folder is moved."""
    return hashlib.sha256((HERE / "requirements.txt").read_bytes() + os.fsencode(HERE)).hexdigest()


def is_set_up() -> bool:
    """Whether the environment is ready. The Python that it was set up with may have been removed since."""
    try:
        return MARK.read_text() == wanted_mark() and subprocess.call([str(PYTHON), "-c", ""]) == 0
    except OSError:
        return False


def allows_long_paths() -> bool:
    if sys.platform != "win32":
        return True
    import winreg

    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"SYSTEM\CurrentControlSet\Control\FileSystem") as key:
            return bool(winreg.QueryValueEx(key, "LongPathsEnabled")[0])
    except OSError:
        return False


def pip_settings() -> dict[str, str]:
    """Return the user's mirror, as pip's environment variables.

    The new environment reads the user's own pip.ini, but not one that lies beside this Python.
    """
    listing = subprocess.run([sys.executable, "-m", "pip", "config", "list"], capture_output=True, text=True)
    found = re.findall(r"^(?:global|install)\.(index-url|trusted-host)='(.*)'$", listing.stdout, re.MULTILINE)
    return {
        "PIP_" + name.upper().replace("-", "_"): value.replace("\\n", " ").strip() for name, value in found
    }


def set_up() -> str:
    """Install what StoreRoute needs. Returns what went wrong, if anything did."""
    if len(str(HERE)) > LONGEST_FOLDER_PATH and not allows_long_paths():
        return (
            "This folder's path is too long for Windows. Move the folder to a short path, such as C:\\StoreRoute, and start again.\n"
            "此文件夹的路径对 Windows 来说太长。请将它移到较短的路径（例如 C:\\StoreRoute）后重新启动。"
        )
    print(
        "Setting up, once. This downloads about 200 MB, and takes a few minutes.\n"
        "正在安装，仅此一次。需要下载约 200 MB，用时几分钟。\n" + MIRROR.format(sys.executable),
        flush=True,
    )
    steps = (
        [sys.executable, "-m", "venv", str(ENVIRONMENT)],
        [str(PYTHON), "-m", "pip", "install", "-r", str(HERE / "requirements.txt")],
    )
    variables = {**pip_settings(), **os.environ}
    if any(subprocess.call(step, env=variables) for step in steps):
        return (
            "Setting up failed; the lines above say why. Check the network, and that this folder is unzipped and can be written to.\n"
            "安装失败，原因见上方。请检查网络，并确认此文件夹已解压且可以写入。\n"
            + MIRROR.format(sys.executable)
        )
    MARK.write_text(wanted_mark())
    return ""


def main() -> int:
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    problem = why_unsuitable(sys.version_info[:2], sysconfig.get_platform(), platform.machine())
    if "--check" in sys.argv:
        return bool(problem)
    if not problem and not is_set_up():
        problem = set_up()
    if problem:
        print(problem)
        return 1
    print(
        "StoreRoute opens in your browser. Closing this window ends it.\nStoreRoute 将在浏览器中打开。关闭此窗口即退出。",
        flush=True,
    )
    return subprocess.call([str(PYTHON), "-m", "dashboard", *sys.argv[1:]], cwd=HERE)


if __name__ == "__main__":
    sys.exit(main())
