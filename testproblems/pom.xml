<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.chorda</groupId>
    <artifactId>chorda-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>chorda-testproblems</artifactId>
  <name>Chorda test problems</name>
  <description>Standard problems, a reader of CUTEst's SIF files, and the comparison of solvers.</description>

  <properties>
    <module.name>dev.chorda.testproblems</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.chorda</groupId>
      <artifactId>chorda-hipparchus</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.chorda</groupId>
      <artifactId>chorda-support</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
