<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.telepresence</groupId>
    <artifactId>telepresence-parent</artifactId>
    <version>3.0.0</version>
  </parent>

  <artifactId>signaling-service</artifactId>
  <description>SIP, SDP, bridges and their placement, the control API and the web client.</description>

  <properties>
    <web-checks.skip>true</web-checks.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.telepresence</groupId>
      <artifactId>common-proto</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>javax.sip</groupId>
      <artifactId>jain-sip-ri</artifactId>
      <version>1.3.0-91</version>
    </dependency>
    <dependency>
      <groupId>javax.sip</groupId>
      <artifactId>jain-sip-api</artifactId>
      <version>1.2.1.4</version>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-json-schema</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <directory>${project.build.directory}/generated-resources</directory>
      </resource>
    </resources>
    <plugins>
      <!-- Bundles the web client with the system's node and npm. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.1</version>
        <configuration>
          <executable>npm</executable>
          <workingDirectory>${project.basedir}/src/main/web</workingDirectory>
        </configuration>
        <executions>
          <execution>
            <id>build-web-client</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <commandlineArgs>run --silent build</commandlineArgs>
            </configuration>
          </execution>
          <execution>
            <id>check-web-client</id>
            <phase>test</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <skip>${web-checks.skip}</skip>
              <commandlineArgs>run --silent check</commandlineArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- deploy/test: the web client's types, linter, formatter and unit tests. -->
    <profile>
      <id>checks</id>
      <properties>
        <web-checks.skip>false</web-checks.skip>
      </properties>
    </profile>
  </profiles>
</project>
