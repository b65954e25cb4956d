@echo off
rem Runs the chorda command from any directory. In a checkout it first builds the jar if that is missing or was built
rem from another commit. In the packaged archive, where the jar lies in lib, it needs only a Java runtime.
setlocal
set "chorda_root=%~dp0"

set "chorda_java=java"
if defined JAVA_HOME set "chorda_java=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if not exist "%chorda_java%" goto no_java
if not defined JAVA_HOME for %%j in (java.exe) do if "%%~$PATH:j"=="" goto no_java

rem The language model's runtime is large, so it has a jar of its own.
set "chorda_module=cli"
if "%~1"=="tune-prompt" set "chorda_module=onnx"
if "%~1"=="classify" set "chorda_module=onnx"
set "chorda_name=chorda.jar"
if "%chorda_module%"=="onnx" set "chorda_name=chorda-prompt.jar"

set "chorda_jar=%chorda_root%lib\%chorda_name%"
if not exist "%chorda_root%pom.xml" goto run

set "chorda_jar=%chorda_root%adapters\%chorda_module%\target\%chorda_name%"
set "chorda_commit=unknown"
set "chorda_built=never"
pushd "%chorda_root%"
for /f %%c in ('git rev-parse HEAD 2^> nul') do set "chorda_commit=%%c"
popd
if exist "%chorda_jar%.commit" set /p chorda_built=< "%chorda_jar%.commit"
if exist "%chorda_jar%" if "%chorda_commit%"=="unknown" goto run
if exist "%chorda_jar%" if "%chorda_built%"=="%chorda_commit%" goto run

for %%m in (mvn.cmd) do if "%%~$PATH:m"=="" goto no_maven
echo chorda: building %chorda_name% 1>&2
pushd "%chorda_root%"
rem Standard output belongs to the command, whose results may be piped.
call mvn.cmd -B -q -Dquick -Dmaven.test.skip=true -pl adapters/%chorda_module% -am package 1>&2
set "chorda_status=%errorlevel%"
popd
if not "%chorda_status%"=="0" goto no_build
> "%chorda_jar%.commit" echo %chorda_commit%

:run
if not exist "%chorda_jar%" goto no_jar
"%chorda_java%" %JAVA_OPTS% -jar "%chorda_jar%" %*
exit /b %errorlevel%

:no_java
echo chorda: Java 17 or later is needed; install it, or set JAVA_HOME 1>&2
exit /b 2

:no_maven
echo chorda: Maven is needed to build %chorda_name%; install it, and run this again 1>&2
exit /b 2

:no_build
echo chorda: the build failed; see Maven's messages above 1>&2
exit /b 2

:no_jar
echo chorda: "%chorda_jar%" is missing; this command needs a checkout of the sources, or that jar 1>&2
exit /b 2
