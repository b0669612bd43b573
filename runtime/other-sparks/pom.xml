<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.nestedparquet</groupId>
    <artifactId>nested-parquet</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>other-sparks</artifactId>
  <packaging>pom</packaging>
  <name>nested-parquet: other-sparks</name>
  <description>The parent of the runtime jars that compile the modules' sources against another Spark.</description>

  <properties>
    <!-- Folders, as a child sees them. All runtime jars lie in one. -->
    <root>${project.basedir}/../..</root>
    <runtime.folder>${root}/runtime/target</runtime.folder>
    <parser.sources>${project.build.directory}/generated-sources/antlr4</parser.sources>
    <!-- A child names the adapters for which its Spark has no library. -->
    <iceberg.left.out>none</iceberg.left.out>
    <delta.left.out>none</delta.left.out>
    <!-- The shared sources are linted in their own modules. -->
    <errorprone.flags>-Xplugin:ErrorProne -XepExcludedPaths:.*/(src/main/java/|target/generated-).*</errorprone.flags>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_${scala.release}</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.nestedparquet</groupId>
      <artifactId>jointree</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>${root}/spark-datasource/src/main/resources</directory>
      </resource>
      <resource>
        <directory>${root}/shred-bridge/src/main/resources</directory>
      </resource>
      <resource>
        <directory>${root}/runtime/src/main/resources</directory>
      </resource>
      <resource>
        <directory>${root}</directory>
        <targetPath>META-INF</targetPath>
        <includes>
          <include>LICENSE</include>
          <include>NOTICE</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <!-- A parser runs only on the release of ANTLR that made it, and that has to be Spark's. -->
      <plugin>
        <groupId>org.antlr</groupId>
        <artifactId>antlr4-maven-plugin</artifactId>
        <configuration>
          <sourceDirectory>${root}/nrc/src/main/antlr4</sourceDirectory>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>release-sources</id>
            <goals>
              <goal>add-source</goal>
            </goals>
            <configuration>
              <sources>
                <source>${root}/nrc/src/main/java</source>
                <source>${root}/spark-datasource/src/main/java</source>
                <source>${root}/spark-datasource/src/main/${spark.major.sources}</source>
                <source>${root}/spark-datasource/src/main/${spark.era.sources}</source>
                <source>${root}/spark-datasource/src/main/spark-${spark.release}</source>
                <source>${root}/shred-bridge/src/main/java</source>
                <source>${root}/lakes/src/main/java</source>
                <source>${root}/lakes/src/main/${spark.era.sources}</source>
              </sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <excludes>
            <exclude>${iceberg.left.out}</exclude>
            <exclude>${delta.left.out}</exclude>
          </excludes>
        </configuration>
      </plugin>
      <!-- An earlier build's jar would be shaded a second time, or be taken for this version's. -->
      <plugin>
        <artifactId>maven-clean-plugin</artifactId>
        <executions>
          <execution>
            <id>remove-earlier-jars</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>clean</goal>
            </goals>
            <configuration>
              <excludeDefaultDirectories>true</excludeDefaultDirectories>
              <filesets>
                <fileset>
                  <directory>${runtime.folder}</directory>
                  <includes>
                    <include>*${project.artifactId}-*.jar</include>
                  </includes>
                </fileset>
              </filesets>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <outputDirectory>${runtime.folder}</outputDirectory>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>flatten-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>release</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>build-helper-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>bundled-sources</id>
                <phase>prepare-package</phase>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
