<?xml version="1.0" encoding="UTF-8"?>
<!-- Confluent Hub's layout: one folder holding manifest.json, lib, doc and etc. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>plugin</id>
  <formats>
    <format>zip</format>
  </formats>
  <files>
    <file>
      <source>src/assembly/manifest.json</source>
      <filtered>true</filtered>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>..</directory>
      <outputDirectory>doc</outputDirectory>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>docs/**</include>
        <!-- Also here, and not only in etc, so that the manual's links hold. -->
        <include>config-examples/**</include>
        <include>docker-compose.yml</include>
        <!-- The manual links to the named formats' programs, for users to copy. -->
        <include>sink-connector/src/main/resources/**/formats/*.jq</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>../config-examples</directory>
      <outputDirectory>etc</outputDirectory>
    </fileSet>
  </fileSets>
  <dependencySets>
    <!-- The Connect API and logging have scope "provided", so the worker's own are used. -->
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <scope>runtime</scope>
    </dependencySet>
  </dependencySets>
</assembly>
