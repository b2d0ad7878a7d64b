<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.cdfconnect</groupId>
    <artifactId>kafka-connect-cdf-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>kafka-connect-cdf-benchmarks</artifactId>
  <description>Measures the zip inside real workers</description>

  <dependencies>
    <dependency>
      <groupId>io.cdfconnect</groupId>
      <artifactId>kafka-connect-cdf-sandbox</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>protobuf-java</artifactId>
    </dependency>
    <!-- For the connectors that do nothing, which only a worker loads. -->
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>connect-api</artifactId>
      <version>${connect.api.version}</version>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>
