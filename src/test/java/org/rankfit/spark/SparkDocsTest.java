package org.rankfit.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkDocsTest {
    private static final String PROGRAM = """
            import java.nio.file.*;
            import java.util.*;
            import org.apache.spark.ml.tuning.*;
            import org.apache.spark.sql.*;
            import org.rankfit.*;
            import org.rankfit.device.*;
            import org.rankfit.spark.*;
            import org.rankfit.sweep.*;

            public class Example {
                public static void run(SparkSession spark) throws Exception {
                    // the block
                }
            }
            """;

    @Test
    void everyBlockCompilesAndRuns(@TempDir Path folder) throws Exception {
        List<String> blocks = Pattern.compile("```java spark\\R(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("docs", "spark.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
        assertFalse(blocks.isEmpty());
        for (String block : blocks) {
            Path source = Files.writeString(folder.resolve("Example.java"), PROGRAM.replace("// the block", block));
            String[] arguments = {"-proc:none", "-encoding", "UTF-8", source.toString()};
            assertEquals(0, ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments), block);
            try (URLClassLoader loader = new URLClassLoader(
                    new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
                loader.loadClass("Example").getMethod("run", SparkSession.class).invoke(null, SparkCluster.SPARK);
            }
        }
    }
}
