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

  <artifactId>chorda-onnx</artifactId>
  <name>Chorda for ONNX Runtime</name>
  <description>Soft-prompt tuning of a masked language model, without gradients.</description>

  <properties>
    <module.name>dev.chorda.onnx</module.name>
    <main.class>dev.chorda.onnx.internal.PromptMain</main.class>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.chorda</groupId>
      <artifactId>chorda-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.chorda</groupId>
      <artifactId>chorda-support</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.microsoft.onnxruntime</groupId>
      <artifactId>onnxruntime</artifactId>
      <!-- From 1.29 it sends telemetry as it loads, unless an environment variable that Java cannot set says no. -->
      <version>1.28.0</version>
    </dependency>
    <dependency>
      <groupId>ai.djl.huggingface</groupId>
      <artifactId>tokenizers</artifactId>
      <version>0.40.0</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <outputFile>${project.build.directory}/chorda-prompt.jar</outputFile>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
