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

  <artifactId>chorda-hipparchus</artifactId>
  <name>Chorda for Hipparchus</name>
  <description>Drop-in replacements for Hipparchus's optimizers.</description>

  <properties>
    <module.name>dev.chorda.hipparchus</module.name>
    <javadoc.withoutModules>false</javadoc.withoutModules>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.hipparchus</groupId>
        <artifactId>hipparchus-core</artifactId>
        <version>${hipparchus.version}</version>
      </dependency>
      <dependency>
        <groupId>org.hipparchus</groupId>
        <artifactId>hipparchus-optim</artifactId>
        <version>${hipparchus.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>dev.chorda</groupId>
      <artifactId>chorda-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-optim</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-fitting</artifactId>
      <version>${hipparchus.version}</version>
      <!-- Only CurveFitter needs it, and whoever has used a stock fitter has it already. -->
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.orekit</groupId>
      <artifactId>orekit</artifactId>
      <version>13.1.8</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
