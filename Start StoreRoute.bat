@echo off
chcp 65001 >nul
pushd "%~dp0"
if not exist start.py (
    echo Unzip the whole folder first, and start again from there.
    echo 请先解压整个文件夹，再从中启动。
    goto end
)
rem The first Python that suits is used. Failing that, the first that runs says why it does not suit.
for %%p in ("py -3" "python" "py -3.14" "py -3.13" "py -3.12" "py -3.11") do (
    %%~p start.py --check >nul 2>nul && (set "found=%%~p" & goto start)
)
for %%p in ("py -3" "python") do (
    %%~p -c "import pathlib" >nul 2>nul && (set "found=%%~p" & goto start)
)
echo StoreRoute needs Python 3.11 to 3.15, and none was found. Install the 64-bit one from python.org, and start again.
echo StoreRoute 需要 Python 3.11 至 3.15，但未找到。请从 python.org 安装 64 位版本后重新启动。
goto end

:start
%found% start.py %* && exit /b 0

:end
pause
exit /b 1
