@echo off
rem Runs the command line from the unpacked archive.
setlocal

set "RANKFIT_JAVA=java"
if defined JAVA_HOME set "RANKFIT_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if exist "%RANKFIT_JAVA%" goto run
if not defined JAVA_HOME where /q java && goto run
echo rankfit: cannot find Java; install Java 17 or later, and put it on the PATH or in JAVA_HOME 1>&2
exit /b 1

:run
set RANKFIT_DATA="@%~dp0..\lib\data.options"
for %%c in (sweep reproduce plan backends) do if "%~1"=="%%c" set RANKFIT_DATA=
"%RANKFIT_JAVA%" "@%~dp0..\lib\jvm.options" %RANKFIT_DATA% %RANKFIT_JAVA_OPTS% -cp "%~dp0..\lib\*" org.rankfit.internal.cli.Main %*
exit /b %ERRORLEVEL%
