<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>io.aloha</groupId>
  <artifactId>aloha</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>

  <name>ALOHA</name>
  <description>A sharded, replicated, in-memory database with strictly serializable transactions</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <modules>
    <module>sdk/procedure-api</module>
    <module>node-image/cluster</module>
    <module>node-image/store</module>
    <module>node-image/commands</module>
    <module>node-image/engine</module>
    <module>node-image/server</module>
    <module>crds</module>
    <module>tools</module>
    <module>sdk/client</module>
    <module>sdk/examples</module>
    <module>operator</module>
    <module>packaging/archive</module>
    <module>chaos-tests/checker</module>
    <module>chaos-tests/simulator</module>
    <module>chaos-tests/s3-server</module>
    <module>chaos-tests</module>
    <module>benchmarks</module>
  </modules>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
    <fabric8.version>7.5.2</fabric8.version>
    <!-- Those of the server's Vert.x. -->
    <aloha.netty.version>4.2.20.Final</aloha.netty.version>
    <aloha.jackson.version>2.21.8</aloha.jackson.version>
    <unit.skip>false</unit.skip>
    <!-- A test runs if its tags match both of these expressions. The profiles below change them. -->
    <tests.suite>!slow &amp; !programs &amp; !kubernetes</tests.suite>
    <tests.length>!long</tests.length>
    <unit.tags>(${tests.suite}) &amp; ${tests.length}</unit.tags>
    <it.tags>(${tests.suite}) &amp; ${tests.length}</it.tags>
    <!-- Most tests end before the optimizing compiler could earn back the time that it takes. -->
    <unit.jit>-XX:TieredStopAtLevel=1</unit.jit>
    <it.jit>-XX:TieredStopAtLevel=1</it.jit>
    <unit.forks>1</unit.forks>
    <!-- What Chronicle Queue needs of the JVM. The tools' manifest names the same packages. -->
    <aloha.jvm.options>--add-opens=java.base/java.lang=ALL-UNNAMED --add-opens=java.base/java.lang.reflect=ALL-UNNAMED --add-opens=java.base/java.io=ALL-UNNAMED --add-opens=java.base/java.util=ALL-UNNAMED --add-exports=java.base/jdk.internal.ref=ALL-UNNAMED --add-exports=java.base/sun.nio.ch=ALL-UNNAMED --add-exports=jdk.unsupported/sun.misc=ALL-UNNAMED</aloha.jvm.options>
    <junit.version>6.0.3</junit.version>
    <errorprone.options>-Xplugin:ErrorProne -XepDisableWarningsInGeneratedCode -Xep:ArrayRecordComponent:OFF</errorprone.options>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.aloha</groupId>
        <artifactId>aloha-procedure-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.aloha</groupId>
        <artifactId>aloha-cluster</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.aloha</groupId>
        <artifactId>aloha-store</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.aloha</groupId>
        <artifactId>aloha-commands</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.aloha</groupId>
        <artifactId>aloha-engine</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.aloha</groupId>
        <artifactId>aloha-tools</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.aloha</groupId>
        <artifactId>aloha-crds</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.aloha</groupId>
        <artifactId>aloha-server</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>info.picocli</groupId>
        <artifactId>picocli</artifactId>
        <version>4.7.7</version>
      </dependency>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>${junit.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>com.tngtech.archunit</groupId>
        <artifactId>archunit</artifactId>
        <version>1.5.1</version>
      </dependency>
      <dependency>
        <groupId>org.awaitility</groupId>
        <artifactId>awaitility</artifactId>
        <version>4.3.0</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.7</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.3.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.14.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <skip>${unit.skip}</skip>
            <groups>${unit.tags}</groups>
            <forkCount>${unit.forks}</forkCount>
            <argLine>${aloha.jvm.options} -XX:+UseSerialGC ${unit.jit} -Daloha.fork=${surefire.forkNumber}</argLine>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-failsafe-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <groups>${it.tags}</groups>
            <argLine>${aloha.jvm.options} -XX:+UseSerialGC ${it.jit}</argLine>
            <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
            <trimStackTrace>false</trimStackTrace>
            <systemPropertyVariables>
              <aloha.root>${maven.multiModuleProjectDirectory}</aloha.root>
              <aloha.jar>${maven.multiModuleProjectDirectory}/tools/target/aloha-server.jar</aloha.jar>
            </systemPropertyVariables>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.4.2</version>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.8.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
          <configuration>
            <java>
              <googleJavaFormat>
                <version>1.28.0</version>
              </googleJavaFormat>
            </java>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
    <plugins>
      <!-- This is bound in every module, so that a class named *IT runs wherever it is put. -->
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The linters run unless -Dquick is given, as the launcher does. -->
    <profile>
      <id>lint</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <showWarnings>true</showWarnings>
              <compilerArgs>
                <arg>-Werror</arg>
                <arg>-Xlint:rawtypes,unchecked,deprecation,removal</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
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
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone.options} -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=io.aloha</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone.options} -Xep:NullAway:OFF -XepOpt:NullAway:AnnotatedPackages=io.aloha</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!--
      Each of the next four profiles runs the tests with its tag in place of the untagged ones, and long
      combines with programs or kubernetes. A later profile overrides an earlier one, so long comes first.
      docs/testing.md has the commands, and TestTiersTest checks that they run every test once.
    -->
    <profile>
      <id>long</id>
      <properties>
        <tests.suite>!programs &amp; !kubernetes</tests.suite>
        <tests.length>long</tests.length>
        <unit.jit/>
        <it.jit/>
      </properties>
    </profile>
    <profile>
      <id>slow</id>
      <properties>
        <tests.suite>slow &amp; !programs &amp; !kubernetes</tests.suite>
        <unit.jit/>
        <unit.forks>2</unit.forks>
      </properties>
    </profile>
    <profile>
      <id>programs</id>
      <properties>
        <tests.suite>programs &amp; !kubernetes</tests.suite>
      </properties>
    </profile>
    <profile>
      <id>kubernetes</id>
      <properties>
        <tests.suite>kubernetes</tests.suite>
      </properties>
    </profile>
    <!-- A test that is chosen by its name runs whatever its tags are. -->
    <profile>
      <id>named-unit-test</id>
      <activation>
        <property>
          <name>test</name>
        </property>
      </activation>
      <properties>
        <unit.tags>any() | none()</unit.tags>
      </properties>
    </profile>
    <profile>
      <id>named-integration-test</id>
      <activation>
        <property>
          <name>it.test</name>
        </property>
      </activation>
      <properties>
        <it.tags>any() | none()</it.tags>
        <unit.skip>true</unit.skip>
      </properties>
    </profile>
    <profile>
      <id>images</id>
      <modules>
        <module>packaging/images</module>
      </modules>
    </profile>
  </profiles>
</project>
