<?xml version="1.0" encoding="UTF-8"?>
<!--
  Not a module. The sandbox runs Maven on this file, once for each profile and version, to learn the
  class paths of the processes it starts. It has no parent, so that each Kafka gets the libraries
  it was released with and not the versions that this project manages.
-->
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>io.cdfconnect</groupId>
  <artifactId>kafka-connect-cdf-sandbox-runtime</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <properties>
    <slf4j.version>1.7.36</slf4j.version>
  </properties>

  <build>
    <defaultGoal>dependency:build-classpath</defaultGoal>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>broker</id>
      <dependencies>
        <dependency>
          <groupId>org.slf4j</groupId>
          <artifactId>slf4j-reload4j</artifactId>
          <version>${slf4j.version}</version>
        </dependency>
        <dependency>
          <groupId>org.apache.kafka</groupId>
          <artifactId>kafka_2.13</artifactId>
          <version>${runtime.version}</version>
          <exclusions>
            <!-- One logging library, and so one configuration, serves every Kafka version. -->
            <exclusion>
              <groupId>org.apache.logging.log4j</groupId>
              <artifactId>log4j-core</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>worker</id>
      <dependencies>
        <dependency>
          <groupId>org.slf4j</groupId>
          <artifactId>slf4j-reload4j</artifactId>
          <version>${slf4j.version}</version>
        </dependency>
        <dependency>
          <groupId>org.apache.kafka</groupId>
          <artifactId>connect-runtime</artifactId>
          <version>${runtime.version}</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>jmx-exporter</id>
      <dependencies>
        <dependency>
          <groupId>io.prometheus.jmx</groupId>
          <artifactId>jmx_prometheus_javaagent</artifactId>
          <version>${runtime.version}</version>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>avro-converter</id>
      <!-- Apicurio's POMs name these repositories. Declaring them here, turned off, overrules that. -->
      <repositories>
        <repository>
          <id>confluent</id>
          <url>https://unused.invalid</url>
          <releases>
            <enabled>false</enabled>
          </releases>
          <snapshots>
            <enabled>false</enabled>
          </snapshots>
        </repository>
        <repository>
          <id>jitpack.io</id>
          <url>https://unused.invalid</url>
          <releases>
            <enabled>false</enabled>
          </releases>
          <snapshots>
            <enabled>false</enabled>
          </snapshots>
        </repository>
      </repositories>
      <dependencies>
        <dependency>
          <groupId>io.apicurio</groupId>
          <artifactId>apicurio-registry-utils-converter</artifactId>
          <version>${runtime.version}</version>
          <exclusions>
            <!-- The worker has its own. -->
            <exclusion>
              <groupId>org.apache.kafka</groupId>
              <artifactId>*</artifactId>
            </exclusion>
            <exclusion>
              <groupId>org.slf4j</groupId>
              <artifactId>*</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
