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
  <artifactId>kafka-connect-cdf-integration-tests</artifactId>
  <description>Tests the zip inside real workers</description>

  <dependencies>
    <dependency>
      <groupId>io.cdfconnect</groupId>
      <artifactId>kafka-connect-cdf-sandbox</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- For the checks of structure and keys. Workers get the connectors from the zip. -->
    <dependency>
      <groupId>io.cdfconnect</groupId>
      <artifactId>kafka-connect-cdf-sink-connector</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.cdfconnect</groupId>
      <artifactId>kafka-connect-cdf-source-connector</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>connect-api</artifactId>
      <version>${kafka.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.avro</groupId>
      <artifactId>avro</artifactId>
      <version>1.12.2</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-yaml</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.testcontainers</groupId>
      <artifactId>testcontainers-kafka</artifactId>
      <version>2.0.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
