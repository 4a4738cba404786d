@echo off
rem cmd reads & | < > ^ % in the arguments before tms sees them. A script that passes outside text must call tms.exe.
setlocal DisableDelayedExpansion
if not exist "%~dp0tms.exe" goto java
"%~dp0tms.exe" %*
exit /b %ERRORLEVEL%

:java
set "TMS_JAVA=%~dp0..\runtime\bin\java.exe"
if not exist "%TMS_JAVA%" set "TMS_JAVA=%JAVA_HOME%\bin\java.exe"
if not exist "%TMS_JAVA%" set "TMS_JAVA=java.exe"
rem java.exe opens only names that fit the ANSI code page, as the short form does.
for %%J in ("%~dp0..\lib\tms.jar") do set "TMS_JAR=%%~sJ"
"%TMS_JAVA%" -XX:+UseSerialGC -XX:-UsePerfData -Xms16m -Xmn8m %TMS_JAVA_OPTS% -jar "%TMS_JAR%" %*
if not %ERRORLEVEL% == 9009 exit /b %ERRORLEVEL%
echo tms: needs Java 17 or newer. Install one, such as Eclipse Temurin, or set JAVA_HOME 1>&2
if "%~1" == "mail" exit /b 75
exit /b 3
