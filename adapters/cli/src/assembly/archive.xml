<?xml version="1.0" encoding="UTF-8"?>
<!-- The command as an archive that runs from anywhere with only a Java runtime. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
    <format>zip</format>
  </formats>
  <files>
    <file>
      <source>../../chorda</source>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>../../chorda.cmd</source>
      <lineEnding>crlf</lineEnding>
    </file>
    <file>
      <source>target/chorda.jar</source>
      <outputDirectory>lib</outputDirectory>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>../..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>LICENSE*</include>
        <include>docs/**</include>
        <include>examples/*/*</include>
      </includes>
      <excludes>
        <exclude>**/*.journal</exclude>
      </excludes>
    </fileSet>
  </fileSets>
</assembly>
