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
  </dependencies>
</project>
