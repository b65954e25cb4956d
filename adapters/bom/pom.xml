<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.chorda</groupId>
    <artifactId>chorda-parent</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>chorda-bom</artifactId>
  <packaging>pom</packaging>
  <name>Chorda bill of materials</name>
  <description>One version for all of Chorda's libraries.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.chorda</groupId>
        <artifactId>chorda-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.chorda</groupId>
        <artifactId>chorda-hipparchus</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.chorda</groupId>
        <artifactId>chorda-commons-math</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.chorda</groupId>
        <artifactId>chorda-testproblems</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.chorda</groupId>
        <artifactId>chorda-support</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.chorda</groupId>
        <artifactId>chorda-knitro</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.chorda</groupId>
        <artifactId>chorda-onnx</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.chorda</groupId>
        <artifactId>chorda-optaplanner</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.chorda</groupId>
        <artifactId>chorda-spark</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>
</project>
