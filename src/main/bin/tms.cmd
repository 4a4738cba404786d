@echo off
setlocal
set "TMS_JAVA=java"
if defined JAVA_HOME set "TMS_JAVA=%JAVA_HOME%\bin\java.exe"
"%TMS_JAVA%" -XX:+UseSerialGC -Xms16m -Xmn8m %TMS_JAVA_OPTS% -jar "%~dp0..\lib\tms.jar" %*
exit /b %ERRORLEVEL%
