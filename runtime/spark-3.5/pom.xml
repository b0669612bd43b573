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

  <artifactId>nested-parquet-spark-3.5_2.12</artifactId>
  <name>nested-parquet for Spark 3.5</name>
  <description>Speeds up queries on nested Parquet. This is the one jar that a user of Spark 3.5 adds.</description>

  <properties>
    <spark.release>3.5</spark.release>
    <spark.version>3.5.10</spark.version>
    <scala.release>2.12</scala.release>
    <spark.major.sources>spark-3.5</spark.major.sources>
    <spark.era.sources>spark-3.5-4.0</spark.era.sources>
    <antlr.version>4.9.3</antlr.version>
    <hadoop.version>3.3.4</hadoop.version>
    <delta.version>3.3.3</delta.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.iceberg</groupId>
      <artifactId>iceberg-spark-runtime-3.5_2.12</artifactId>
      <version>${iceberg.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.delta</groupId>
      <artifactId>delta-spark_2.12</artifactId>
      <version>${delta.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
