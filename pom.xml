<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>tms</groupId>
  <artifactId>tms</artifactId>
  <version>0.5.0</version>
  <name>tms</name>
  <description>Text messages for MOTOTRBO (DMR) radios, from the command line</description>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2027-01-02T00:00:00Z</project.build.outputTimestamp>
    <regenerate.folder/>
    <!-- Failsafe has a switch of its own, so -DskipTests is passed on to it. -->
    <skipTests>false</skipTests>
    <skipITs>${skipTests}</skipITs>
    <!-- Two test classes run at a time. They use free ports; only LocateTest, and later ManualIT, bind a fixed one. -->
    <forkCount>2</forkCount>
    <mutation.classes>tms.station.*,tms.sharing.*,tms.link.*,tms.position.*,tms.store.*,tms.history.*,tms.outbox.*,tms.alarm.*,tms.request.*,tms.sender.*,tms.listen.*,tms.http.*</mutation.classes>
    <jdk>${java.home}</jdk>
  </properties>

  <!-- All libraries are optional, since the published jar needs none. -->
  <dependencies>
    <!-- Arguments, help and the bash completion. Its model is built in code, since annotations slow the start. -->
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
      <optional>true</optional>
    </dependency>
    <!-- Reading and writing JSON. -->
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>2.23.0</version>
      <optional>true</optional>
    </dependency>
    <!-- The verbose log. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>2.0.20</version>
      <optional>true</optional>
    </dependency>
    <!-- ICMP, socket options and Windows' calls, without a build for each platform. -->
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>5.19.1</version>
      <optional>true</optional>
    </dependency>
    <!-- Quoting, and line numbers across quoted line breaks. -->
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
      <version>1.14.1</version>
      <optional>true</optional>
    </dependency>
    <!-- Byte order marks. -->
    <dependency>
      <groupId>commons-io</groupId>
      <artifactId>commons-io</artifactId>
      <version>2.22.0</version>
      <optional>true</optional>
    </dependency>
    <!-- Workbooks, as a stream. -->
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel-reader</artifactId>
      <version>0.20.2</version>
      <optional>true</optional>
    </dependency>
    <!-- The prompt of chat. It runs stty, and so needs its native part only on Windows. -->
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-reader</artifactId>
      <version>4.6.0</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-terminal-jni</artifactId>
      <version>4.6.0</version>
      <optional>true</optional>
    </dependency>
    <!-- YAML's many ways to write one thing, for qdmr's codeplugs. -->
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
      <version>3.2</version>
      <optional>true</optional>
    </dependency>
    <!-- Serial ports. -->
    <dependency>
      <groupId>com.fazecast</groupId>
      <artifactId>jSerialComm</artifactId>
      <version>2.11.4</version>
      <optional>true</optional>
    </dependency>
    <!-- A store that survives a kill and is shared between processes, on Linux, macOS and Windows. -->
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
      <version>3.54.1.0</version>
      <optional>true</optional>
    </dependency>
    <!-- HTTP without a thread for each client. With the JDK's server, a few stalled clients without a token could keep alarms out. -->
    <dependency>
      <groupId>org.eclipse.jetty</groupId>
      <artifactId>jetty-server</artifactId>
      <version>12.1.15</version>
      <optional>true</optional>
    </dependency>
    <!-- MIME, as a stream. Its DOM would hold a whole mail in memory. -->
    <dependency>
      <groupId>org.apache.james</groupId>
      <artifactId>apache-mime4j-core</artifactId>
      <version>0.8.15</version>
      <optional>true</optional>
    </dependency>
    <!-- HTML's entities, broken markup, and XML. -->
    <dependency>
      <groupId>org.jsoup</groupId>
      <artifactId>jsoup</artifactId>
      <version>1.24.1</version>
      <optional>true</optional>
    </dependency>
    <!-- Nullness that NullAway checks. -->
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
      <optional>true</optional>
    </dependency>

    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.7</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>5.14.5</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <showWarnings>true</showWarnings>
              <compilerArgs>
                <arg>-Werror</arg>
                <arg>-Xlint:all,-processing,-serial,-classfile</arg>
                <!-- Linking each string concatenation at run time costs start-up time. -->
                <arg>-XDstringConcat=inline</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <!-- Off: records that carry bytes are never compared, and some enums are in the order of their wire codes. -->
                <arg>-Xplugin:ErrorProne -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=tms -Xep:ArrayRecordComponent:OFF -Xep:EnumOrdinal:OFF</arg>
              </compilerArgs>
              <annotationProcessorPaths>
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>2.42.0</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.14.4</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <argLine>--add-exports java.base/sun.nio.ch=ALL-UNNAMED --enable-native-access=ALL-UNNAMED -Duser.timezone=UTC</argLine>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.5.1</version>
        <configuration>
          <forceCreation>true</forceCreation>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <id>program</id>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <outputFile>${project.build.directory}/lib/tms.jar</outputFile>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/maven/**</exclude>
                    <exclude>META-INF/versions/**</exclude>
                    <!-- These would have to be merged, and name only what tms does not use, such as HTTP/2 and TLS. -->
                    <exclude>META-INF/services/org.eclipse.jetty.*</exclude>
                    <!-- A workbook's parser is named by its reader, and must not replace the JDK's for other XML. -->
                    <exclude>META-INF/services/javax.xml.stream.*</exclude>
                    <!-- JLine finds its terminals by name, and needs its native library only on Windows. -->
                    <exclude>META-INF/services/org.jline.*</exclude>
                    <exclude>META-INF/native-image/org.jline/**</exclude>
                    <exclude>org/jline/nativ/FreeBSD/**</exclude>
                    <exclude>org/jline/nativ/Linux*/**</exclude>
                    <exclude>org/jline/nativ/Mac/**</exclude>
                  </excludes>
                </filter>
                <!-- Each of SQLite's native libraries is a megabyte, so only those of the likely machines are kept. -->
                <filter>
                  <artifact>org.xerial:sqlite-jdbc</artifact>
                  <excludes>
                    <exclude>META-INF/native-image/**</exclude>
                    <exclude>org/sqlite/native/FreeBSD/**</exclude>
                    <exclude>org/sqlite/native/Linux*/x86/**</exclude>
                    <exclude>org/sqlite/native/Linux/arm/**</exclude>
                    <exclude>org/sqlite/native/Linux/ppc64/**</exclude>
                    <exclude>org/sqlite/native/Linux/riscv64/**</exclude>
                    <exclude>org/sqlite/native/Windows/armv7/**</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>tms.cli.Main</mainClass>
                  <manifestEntries>
                    <Implementation-Version>${project.version}</Implementation-Version>
                    <!-- For a socket's file descriptor, on which ICMP errors are turned on. -->
                    <Add-Exports>java.base/sun.nio.ch</Add-Exports>
                    <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
                  </manifestEntries>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/LICENSE.txt</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheNoticeResourceTransformer"/>
              </transformers>
            </configuration>
          </execution>
          <!-- The jar that is published holds only the public packages. -->
          <execution>
            <id>library</id>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <artifactSet>
                <includes>tms:tms</includes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>tms:tms</artifact>
                  <includes>tms/protocol/**,tms/air/**,META-INF/**</includes>
                  <excludes>META-INF/licenses/**</excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <manifestEntries>
                    <Automatic-Module-Name>tms</Automatic-Module-Name>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
        <version>3.4.0</version>
        <executions>
          <execution>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>jar-no-fork</goal>
            </goals>
            <configuration>
              <includes>tms/protocol/**,tms/air/**</includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <version>3.12.0</version>
        <executions>
          <execution>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>jar</goal>
            </goals>
            <configuration>
              <sourceFileIncludes>tms/protocol/*.java,tms/air/*.java</sourceFileIncludes>
              <!-- The public packages use tms.air.code, which is internal and so not documented. -->
              <additionalOptions>-sourcepath ${project.build.sourceDirectory}</additionalOptions>
              <doclint>all,-missing</doclint>
              <legacyMode>true</legacyMode>
              <quiet>true</quiet>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <id>launchers-and-manuals</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <copy todir="${project.build.directory}/bin" overwrite="true">
                  <fileset dir="src/main/bin"/>
                  <filterset>
                    <filter token="project.version" value="${project.version}"/>
                  </filterset>
                </copy>
                <fixcrlf file="${project.build.directory}/bin/tms.cmd" eol="crlf"/>
                <chmod file="${project.build.directory}/bin/tms" perm="755"/>
                <ant antfile="src/build/build.xml" target="copyright">
                  <property name="out" value="${project.build.directory}"/>
                </ant>
                <ant antfile="src/build/build.xml" target="exe">
                  <property name="out" value="${project.build.directory}"/>
                </ant>
                <java classname="tms.cli.WriteManuals" classpathref="maven.runtime.classpath" fork="true" failonerror="true">
                  <arg value="${project.build.directory}"/>
                  <arg line="${regenerate.folder}"/>
                </java>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.8.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>src/build/archive.xml</descriptor>
              </descriptors>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <tarLongFileMode>posix</tarLongFileMode>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.vafer</groupId>
        <artifactId>jdeb</artifactId>
        <version>1.15</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>jdeb</goal>
            </goals>
            <configuration>
              <controlDir>src/build/deb/control</controlDir>
              <attach>false</attach>
              <dataSet>
                <data>
                  <type>file</type>
                  <src>${project.build.directory}/bin/tms</src>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/share/tms/bin</prefix>
                    <filemode>755</filemode>
                  </mapper>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.build.directory}/lib/tms.jar</src>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/share/tms/lib</prefix>
                    <filemode>644</filemode>
                  </mapper>
                </data>
                <data>
                  <type>directory</type>
                  <src>${project.build.directory}/man</src>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/share/man/man1</prefix>
                    <filemode>644</filemode>
                  </mapper>
                </data>
                <data>
                  <type>directory</type>
                  <src>docs</src>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/share/doc/tms</prefix>
                    <filemode>644</filemode>
                  </mapper>
                </data>
                <data>
                  <type>file</type>
                  <src>completions/tms.bash</src>
                  <dst>tms</dst>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/share/bash-completion/completions</prefix>
                    <filemode>644</filemode>
                  </mapper>
                </data>
                <data>
                  <type>file</type>
                  <src>completions/_tms</src>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/share/zsh/vendor-completions</prefix>
                    <filemode>644</filemode>
                  </mapper>
                </data>
                <data>
                  <type>file</type>
                  <src>completions/tms.fish</src>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/share/fish/vendor_completions.d</prefix>
                    <filemode>644</filemode>
                  </mapper>
                </data>
                <data>
                  <type>directory</type>
                  <src>src/build/deb/files</src>
                  <excludes>etc/**</excludes>
                  <mapper>
                    <type>perm</type>
                    <filemode>644</filemode>
                  </mapper>
                </data>
                <data>
                  <type>file</type>
                  <src>src/build/deb/files/etc/tms/tms.properties</src>
                  <conffile>true</conffile>
                  <mapper>
                    <type>perm</type>
                    <prefix>/etc/tms</prefix>
                    <filemode>644</filemode>
                  </mapper>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.build.directory}/changelog.gz</src>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/share/doc/tms</prefix>
                    <filemode>644</filemode>
                  </mapper>
                </data>
                <data>
                  <type>file</type>
                  <src>CHANGELOG.md</src>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/share/doc/tms</prefix>
                    <filemode>644</filemode>
                  </mapper>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.build.directory}/copyright</src>
                  <mapper>
                    <type>perm</type>
                    <prefix>/usr/share/doc/tms</prefix>
                    <filemode>644</filemode>
                  </mapper>
                </data>
                <data>
                  <type>link</type>
                  <linkName>/usr/bin/tms</linkName>
                  <linkTarget>../share/tms/bin/tms</linkTarget>
                </data>
              </dataSet>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
        <configuration>
          <java>
            <palantirJavaFormat>
              <version>2.103.0</version>
            </palantirJavaFormat>
          </java>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>check</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-checkstyle-plugin</artifactId>
        <version>3.6.0</version>
        <configuration>
          <configLocation>src/build/checkstyle.xml</configLocation>
          <includeTestSourceDirectory>true</includeTestSourceDirectory>
          <consoleOutput>true</consoleOutput>
        </configuration>
        <dependencies>
          <dependency>
            <groupId>com.puppycrawl.tools</groupId>
            <artifactId>checkstyle</artifactId>
            <version>12.3.1</version>
          </dependency>
        </dependencies>
        <executions>
          <execution>
            <goals>
              <goal>check</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Rewrites docs/commands.md and completions/. -->
    <profile>
      <id>regenerate</id>
      <properties>
        <regenerate.folder>.</regenerate.folder>
        <skipTests>true</skipTests>
      </properties>
      <build>
        <defaultGoal>package</defaultGoal>
      </build>
    </profile>
    <!-- Mutation testing. A mutant of the route guard may send anywhere, so run it as docs/testing.md says. -->
    <profile>
      <id>mutation</id>
      <build>
        <defaultGoal>test-compile org.pitest:pitest-maven:mutationCoverage</defaultGoal>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.30.2</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
            <configuration>
              <targetClasses>${mutation.classes}</targetClasses>
              <!-- In these, only loopback addresses come near a real socket. -->
              <targetTests>tms.station.*Test,tms.sharing.*Test,tms.store.*Test,tms.history.*Test,tms.outbox.*Test,tms.alarm.*Test,tms.sender.*Test,tms.listen.*Test,tms.link.*Test,tms.cli.LoopbackTest,tms.cli.AskTest,tms.cli.LocateTest,tms.http.*Test,tms.cli.HttpTest,tms.position.*Test,tms.cli.DecodePositionsTest</targetTests>
              <!-- Each mutant that survives would run these for many seconds. -->
              <excludedGroups>large</excludedGroups>
              <avoidCallsTo>tms.system.Log</avoidCallsTo>
              <jvmArgs>--add-exports=java.base/sun.nio.ch=ALL-UNNAMED,-XX:TieredStopAtLevel=1,-Dtms.seeds=20</jvmArgs>
              <!-- LocateTest binds a fixed port, so in a second thread it would fail and count as a kill. -->
              <threads>1</threads>
              <outputFormats>HTML,CSV</outputFormats>
              <mutationThreshold>80</mutationThreshold>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- Adds an archive that needs no Java. -Djdk=FOLDER names a JDK of this version for another platform. -->
    <profile>
      <id>self-contained</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>self-contained</id>
                <phase>pre-integration-test</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <ant antfile="src/build/build.xml" target="self-contained">
                      <property name="out" value="${project.build.directory}"/>
                      <property name="version" value="${project.version}"/>
                      <property name="jdk" location="${jdk}"/>
                    </ant>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
