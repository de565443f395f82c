@echo off
chcp 65001 >nul
pushd "%~dp0"
if not exist start.py goto not_unzipped

rem The first Python that suits is used. Failing that, the first that runs says why it does not suit.
set "found="
for %%p in ("py -3" "python" "py -3.14" "py -3.13" "py -3.12" "py -3.11") do call :try %%p "start.py --check"
for %%p in ("py -3" "python") do call :try %%p "-c pass"
if not defined found goto no_python
%found% start.py %*
if %errorlevel% equ 0 exit /b 0
goto failed

:try
if defined found exit /b
%~1 %~2 >nul 2>nul
rem Python's install manager fails with negative codes, so only 0 is a success.
if %errorlevel% equ 0 set "found=%~1"
exit /b

:not_unzipped
echo Unzip the whole folder first, and start again from there.
echo 请先解压整个文件夹，再从中启动。
goto failed

:no_python
echo StoreRoute needs Python 3.11 to 3.15, and none was found. Install the 64-bit one from python.org, and start again.
echo StoreRoute 需要 Python 3.11 至 3.15，但未找到。请从 python.org 安装 64 位版本后重新启动。

:failed
pause
exit /b 1
