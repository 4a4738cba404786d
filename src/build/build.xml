<?xml version="1.0" encoding="UTF-8"?>
<!-- The steps of the build that run other tools. Maven calls them from the top folder. -->
<project xmlns:if="ant:if" xmlns:unless="ant:unless">
  <property environment="env"/>
  <property name="mingw" value="x86_64-w64-mingw32"/>

  <target name="copyright" description="Writes the Debian package's copyright file.">
    <concat destfile="${out}/copyright" fixlastline="true">
      <header>The owner of tms has not chosen a licence for tms itself.&#10;The Apache License 2.0 is also in /usr/share/common-licenses/Apache-2.0.&#10;&#10;</header>
      <filelist dir="src/main/resources/META-INF/licenses" files="THIRD-PARTY.txt libffi.txt sqlite-jdbc-zentus.txt"/>
    </concat>
  </target>

  <target name="exe" description="Builds bin/tms.exe, the same to the byte each time, if MinGW is installed.">
    <condition property="has.mingw">
      <available file="${mingw}-gcc" filepath="${env.PATH}"/>
    </condition>
    <delete file="${out}/bin/tms.exe"/>
    <echo unless:set="has.mingw" level="warning">${mingw}-gcc is not installed, so bin/tms.exe is not built; tms.cmd works without it.</echo>
    <sequential if:set="has.mingw">
      <!-- jni.h is the same on every platform, and this is the part that is not. -->
      <mkdir dir="${out}/c"/>
      <echo file="${out}/c/jni_md.h">#define JNIEXPORT
        #define JNIIMPORT
        #define JNICALL
        typedef long jint; typedef long long jlong; typedef signed char jbyte;
      </echo>
      <exec executable="${mingw}-windres" dir="src/main/c" failonerror="true">
        <arg line="tms.rc -O coff -o"/>
        <arg value="${out}/c/manifest.o"/>
      </exec>
      <exec executable="${mingw}-gcc" dir="${out}/c" failonerror="true">
        <arg line="-Os -s -municode -Wall -Wextra -Werror -Wl,--no-insert-timestamp -I. -o ../bin/tms.exe manifest.o"/>
        <arg value="-isystem${java.home}/include"/>
        <arg file="src/main/c/tms.c"/>
      </exec>
    </sequential>
  </target>

  <target name="self-contained" description="Builds an archive that needs no Java, for the platform of the JDK in ${jdk}.">
    <property file="${jdk}/release" prefix="jdk"/>
    <fail unless="jdk.OS_NAME">${jdk} is not the folder of a JDK: it has no release file that names a platform.</fail>
    <loadresource property="platform">
      <string value="${jdk.OS_NAME}-${jdk.OS_ARCH}"/>
      <filterchain><deletecharacters chars="&quot;"/></filterchain>
    </loadresource>
    <property name="name" value="tms-${version}-${platform}"/>
    <property name="work" location="${out}/self-contained"/>
    <property name="home" location="${work}/${name}"/>
    <condition property="windows"><contains string="${platform}" substring="Windows"/></condition>
    <condition property="own.platform"><filesmatch file1="${jdk}/release" file2="${java.home}/release"/></condition>
    <fail if:set="windows" message="A self-contained archive for Windows needs tms.exe, and so MinGW.">
      <condition><not><available file="${out}/bin/tms.exe"/></not></condition>
    </fail>

    <delete dir="${work}"/>
    <untar src="${out}/tms-${version}.tar.gz" compression="gzip" dest="${home}"><cutdirsmapper dirs="1"/></untar>
    <move file="${home}/lib/tms.jar" todir="${work}"/>
    <!-- A class-data archive is tied to the path of a jar, but moves with a runtime. So tms becomes part of the runtime. -->
    <exec executable="${java.home}/bin/javac" dir="${work}" failonerror="true">
      <arg line="--release 17 -nowarn --patch-module tms=tms.jar -d . --module-version ${version}"/>
      <arg file="src/build/module-info.java"/>
    </exec>
    <exec executable="${java.home}/bin/jar" dir="${work}" failonerror="true">
      <arg line="--update --file tms.jar --main-class tms.cli.Main module-info.class"/>
    </exec>
    <exec executable="${java.home}/bin/jlink" dir="${work}" failonerror="true">
      <arg line="--add-modules tms --strip-java-debug-attributes --no-header-files --no-man-pages --output ${name}/runtime"/>
      <arg value="--module-path=tms.jar${path.separator}${jdk}/jmods"/>
    </exec>
    <sequential if:set="own.platform">
      <exec executable="${home}/runtime/bin/java" dir="${work}" failonerror="true">
        <arg line="-XX:DumpLoadedClassList=classes --add-exports=java.base/sun.nio.ch=tms --enable-native-access=tms -m tms --train"/>
        <arg value="${work}"/>
      </exec>
      <exec executable="${home}/runtime/bin/java" dir="${work}" failonerror="true" outputproperty="ignored">
        <arg line="-Xshare:dump -XX:SharedClassListFile=classes --add-modules tms"/>
      </exec>
      <move file="${work}/native" todir="${home}/lib"/>
    </sequential>

    <zip if:set="windows" destfile="${out}/${name}.zip" basedir="${work}" includes="${name}/" excludes="*/bin/tms"/>
    <tar unless:set="windows" destfile="${out}/${name}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="${work}" includes="${name}/" excludes="*/bin/*,*/lib/native/*,*/runtime/bin/*,**/jspawnhelper"/>
      <tarfileset dir="${work}" includes="*/bin/tms,*/lib/native/*,*/runtime/bin/*,**/jspawnhelper" filemode="755"/>
    </tar>
  </target>
</project>
