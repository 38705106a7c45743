<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>bin</directory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>../../tools/target</directory>
      <outputDirectory/>
      <includes>
        <include>aloha-server.jar</include>
        <include>lib/*.jar</include>
      </includes>
      <fileMode>0644</fileMode>
    </fileSet>
    <!-- These keep their places and modes, so the manual's links and commands hold here too. -->
    <fileSet>
      <directory>../..</directory>
      <outputDirectory/>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>docs/**</include>
        <include>crds/*.yaml</include>
        <include>manifests/**</include>
        <include>sdk/examples/pom.xml</include>
        <include>sdk/examples/src/**</include>
        <include>chaos-tests/kube/README.md</include>
      </includes>
      <excludes>
        <exclude>manifests/chart/base/**</exclude>
      </excludes>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/chart-base</directory>
      <outputDirectory>manifests/chart/base</outputDirectory>
    </fileSet>
  </fileSets>
</assembly>
