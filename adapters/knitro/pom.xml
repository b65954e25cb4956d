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

  <artifactId>chorda-knitro</artifactId>
  <name>Chorda for KNITRO</name>
  <description>Artelys KNITRO as the solver of smooth constrained subproblems.</description>

  <properties>
    <module.name>dev.chorda.knitro</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.chorda</groupId>
      <artifactId>chorda-core</artifactId>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>5.19.1</version>
    </dependency>
  </dependencies>
</project>
