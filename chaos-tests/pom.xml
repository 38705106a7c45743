<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.aloha</groupId>
    <artifactId>aloha</artifactId>
    <version>0.1.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>

  <artifactId>aloha-chaos-tests</artifactId>
  <description>The simulator, the history checker and the tests of whole clusters</description>

  <properties>
    <untagged.skip>false</untagged.skip>
  </properties>

  <!-- The nodes' Vert.x and the client's Lettuce share a class path here, so they must share one Netty. -->
  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.netty</groupId>
        <artifactId>netty-bom</artifactId>
        <version>${aloha.netty.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>io.aloha</groupId>
      <artifactId>aloha-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>io.aloha</groupId>
      <artifactId>aloha-tools</artifactId>
    </dependency>
    <dependency>
      <groupId>com.example</groupId>
      <artifactId>shop-procedures</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.aloha</groupId>
      <artifactId>aloha-client</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- This only has the server gathered first. -->
    <dependency>
      <groupId>io.aloha</groupId>
      <artifactId>aloha-s3-server</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
    <!-- This only has the release archive packed first. -->
    <dependency>
      <groupId>io.aloha</groupId>
      <artifactId>aloha-dist</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.commonmark</groupId>
      <artifactId>commonmark</artifactId>
      <version>0.33.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>aloha-chaos</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <mainClass>io.aloha.chaos.tool.ChaosCommand</mainClass>
              <addClasspath>true</addClasspath>
              <classpathPrefix>lib/</classpathPrefix>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <!-- This module's jar would bring its own copy of the server's, which cannot be run from there. -->
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <trimStackTrace>false</trimStackTrace>
          <systemPropertyVariables>
            <aloha.root>${project.basedir}/..</aloha.root>
            <aloha.jar>${project.basedir}/../tools/target/aloha-server.jar</aloha.jar>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <id>untagged</id>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
            <configuration>
              <skip>${untagged.skip}</skip>
              <excludedGroups>programs,kubernetes</excludedGroups>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <!--
    Run from the repository's root. A profile runs the tests with its tag, and no other test of any module.

      mvn verify                 every test that needs only a JDK
      mvn verify -Pprograms      the tests that need redis-server, redis-cli and redis-benchmark,
                                 or Python, Node.js and what clients/install fetches
      mvn verify -Pkubernetes    the tests that need a Kubernetes

    Add -Dit.test=NAME to choose one class, and -Dquick to leave out the linters. One untagged class alone:

      mvn verify -pl chaos-tests -am -Dunit.skip -Dit.test=NAME
  -->
  <profiles>
    <profile>
      <id>programs</id>
      <properties>
        <untagged.skip>true</untagged.skip>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <executions>
              <execution>
                <id>programs</id>
                <goals>
                  <goal>integration-test</goal>
                  <goal>verify</goal>
                </goals>
                <configuration>
                  <groups>programs</groups>
                  <failIfNoTests>true</failIfNoTests>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>kubernetes</id>
      <properties>
        <untagged.skip>true</untagged.skip>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <executions>
              <execution>
                <id>kubernetes</id>
                <goals>
                  <goal>integration-test</goal>
                  <goal>verify</goal>
                </goals>
                <configuration>
                  <groups>kubernetes</groups>
                  <!-- These tests mostly wait for pods. The order starts the longest first, from both ends. -->
                  <runOrder>alphabetical</runOrder>
                  <argLine>${aloha.jvm.options} -XX:+UseSerialGC -XX:TieredStopAtLevel=1</argLine>
                  <properties>
                    <configurationParameters>
                      junit.jupiter.execution.parallel.enabled = true
                      junit.jupiter.execution.parallel.mode.classes.default = concurrent
                      junit.jupiter.execution.parallel.config.strategy = fixed
                      junit.jupiter.execution.parallel.config.fixed.parallelism = 3
                      junit.jupiter.execution.parallel.config.fixed.max-pool-size = 3
                    </configurationParameters>
                  </properties>
                  <failIfNoTests>true</failIfNoTests>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- Gathers the class path for the script named fuzz. -->
    <profile>
      <id>fuzz</id>
      <dependencies>
        <dependency>
          <groupId>com.code-intelligence</groupId>
          <artifactId>jazzer</artifactId>
          <version>0.30.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <id>fuzz</id>
                <phase>package</phase>
                <goals>
                  <goal>copy-dependencies</goal>
                </goals>
                <configuration>
                  <outputDirectory>${project.build.directory}/fuzz/lib</outputDirectory>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
