<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.nestedparquet</groupId>
    <artifactId>other-sparks</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../other-sparks/pom.xml</relativePath>
  </parent>

  <artifactId>nested-parquet-spark-4.0_2.13</artifactId>
  <name>nested-parquet for Spark 4.0</name>
  <description>Speeds up queries on nested Parquet. This is the one jar that a user of Spark 4.0 adds.</description>

  <properties>
    <spark.release>4.0</spark.release>
    <spark.version>4.0.5</spark.version>
    <spark.era.sources>spark-3.5-4.0</spark.era.sources>
    <hadoop.version>3.4.1</hadoop.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.iceberg</groupId>
      <artifactId>iceberg-spark-runtime-4.0_2.13</artifactId>
      <version>${iceberg.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.delta</groupId>
      <artifactId>delta-spark_4.0_2.13</artifactId>
      <version>${delta.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
