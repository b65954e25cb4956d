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

  <artifactId>chorda-optaplanner</artifactId>
  <name>Chorda for OptaPlanner</name>
  <description>Continuous variables in OptaPlanner, and designs with discrete choices.</description>

  <properties>
    <module.name>dev.chorda.optaplanner</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.chorda</groupId>
      <artifactId>chorda-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.optaplanner</groupId>
      <artifactId>optaplanner-core</artifactId>
      <version>10.2.0</version>
    </dependency>
    <!-- OptaPlanner brings 1.14.7, which has CVE-2026-40984. Only a direct dependency reaches our users' builds too. -->
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
      <version>1.18.1</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
