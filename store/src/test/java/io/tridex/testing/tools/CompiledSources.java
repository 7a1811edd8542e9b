package io.tridex.testing.tools;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Store;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;

/** Compiles Java files against the library, as a user would. */
public final class CompiledSources {
  private CompiledSources() {}

  /** Returns a loader of the classes, with assertions on. */
  public static URLClassLoader of(List<Path> sources, Path output) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8"));
    arguments.addAll(List.of("-d", output.toString()));
    sources.forEach(source -> arguments.add(source.toString()));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, arguments.toArray(String[]::new));
    assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    URLClassLoader loader =
        new URLClassLoader(new URL[] {output.toUri().toURL()}, Store.class.getClassLoader());
    loader.setDefaultAssertionStatus(true);
    return loader;
  }
}
