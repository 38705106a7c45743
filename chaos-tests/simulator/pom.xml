<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.aloha</groupId>
    <artifactId>aloha</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>aloha-simulator</artifactId>
  <description>Runs the engine on one thread under simulated faults, from a seed or a script</description>

  <dependencies>
    <dependency>
      <groupId>io.aloha</groupId>
      <artifactId>aloha-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>io.aloha</groupId>
      <artifactId>aloha-checker</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.example</groupId>
      <artifactId>shop-procedures</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
