<?xml version="1.0" encoding="UTF-8"?>
<!-- The release job bumps the version. Do not do it by hand. -->
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
    <modelVersion>4.0.0</modelVersion>

    <groupId>com.example</groupId>
    <artifactId>orchard</artifactId>
    <version>1.4.2</version>
    <description><![CDATA[Tracks trees & their <fruit>]]></description>

    <properties>
        <maven.compiler.release>21</maven.compiler.release> <!-- as on the servers -->
        <skipTests>true</skipTests>
    </properties>

    <dependencies>
        <!-- Logging -->
        <dependency>
            <groupId>org.slf4j</groupId>
            <artifactId>slf4j-api</artifactId>
            <version>2.0.13</version>
        </dependency>
    </dependencies>
</project>
