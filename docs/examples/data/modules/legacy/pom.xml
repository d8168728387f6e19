<project>
    <parent>
        <version>1.4.2</version>
    </parent>
    <artifactId>legacy</artifactId>
</project>
