package io.tridex.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.tridex.testing.tools.ReleasedJson;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

/** Compiles {@code src/test/kotlin}, and runs it with and without Jackson's Kotlin module. */
class KotlinJsonTest {
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @TempDir static Path classes;
  private static URLClassLoader withModule;
  private static URLClassLoader withoutModule;

  @BeforeAll
  static void compile() throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-cp", CLASS_PATH, "org.jetbrains.kotlin.cli.jvm.K2JVMCompiler"));
    // For this target, only Kotlin's own metadata says that a class is sealed.
    command.addAll(List.of("-no-stdlib", "-no-reflect", "-jvm-target", "1.8"));
    command.addAll(List.of("-cp", CLASS_PATH, "-d", classes.toString(), "src/test/kotlin"));
    Process compiler = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(compiler.getInputStream().readAllBytes(), UTF_8);
    assertThat(compiler.waitFor()).as(output).isZero();
    withModule = loaderWithout("kotlin-compiler-.*");
    withoutModule = loaderWithout("(kotlin-compiler|kotlin-reflect|jackson-module-kotlin)-.*");
  }

  private static URLClassLoader loaderWithout(String jars) throws IOException {
    List<URL> urls = new ArrayList<>(List.of(classes.toUri().toURL()));
    for (String entry : CLASS_PATH.split(File.pathSeparator, -1)) {
      if (!new File(entry).getName().matches(jars)) {
        urls.add(Path.of(entry).toUri().toURL());
      }
    }
    return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  @AfterAll
  static void close() throws IOException {
    withModule.close();
    withoutModule.close();
  }

  @SuppressWarnings("unchecked")
  private static Map<String, UnaryOperator<String>> samples(boolean module, String group)
      throws ReflectiveOperationException {
    Class<?> shapes = (module ? withModule : withoutModule).loadClass("shapes.Shapes");
    return (Map<String, UnaryOperator<String>>) shapes.getMethod(group).invoke(null);
  }

  @Test
  void dataAndSealedClassesReadBackThroughTheModule() throws Exception {
    Map<String, UnaryOperator<String>> samples = samples(true, "needingTheModule");
    assertThat(samples.values())
        .hasSize(4)
        .allSatisfy(sample -> assertThat(sample).hasToString(sample.apply(sample.apply(null))));
    assertThat(samples.get("nested").apply(null).replace('"', '\''))
        .isEqualTo(
            "{'payments':[{'@type':'Card','money':{'unit':'EUR','cents':5,'final':true,'note':null},"
                + "'tags':['a']},{'@type':'Cash'},{'@type':'Free'}],"
                + "'signal':['Light','RED'],'open':false}");
  }

  @Test
  void callsResolveAndATransactionGivesItsResult() throws Exception {
    assertThat(withModule.loadClass("calls.Calls").getMethod("answers").invoke(null))
        .hasToString(
            "{transaction=[4, null], and=[4], or=[2, 3, 4], except=[3], sums=[100, 100, 100],"
                + " checked=java.io.IOException: checked, all=4, taken=3, getAll=[4, 2, 1]}");
  }

  @Test
  void withoutTheModuleTheyAreRefusedWithItsName() throws Exception {
    assertThat(samples(false, "needingTheModule").values())
        .hasSize(4)
        .allSatisfy(
            sample ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> sample.apply(null))
                    .withMessageContaining("jackson-module-kotlin"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void whatTheFirstReleaseStoredReadsTheSameAndKeepsItsNames(boolean module) throws Exception {
    Map<String, UnaryOperator<String>> samples = samples(module, "plain");
    List<String[]> rows = ReleasedJson.rows("kotlin.tsv");
    assertThat(rows).hasSameSizeAs(samples.keySet());
    for (String[] row : rows) {
      UnaryOperator<String> sample = samples.get(row[0]);
      // That release stored isActive, but could not read it.
      String expected = row[0].startsWith("lossy") ? sample.toString() : row[2];
      assertThat(sample.apply(row[1])).as(row[0]).isEqualTo(expected);
      assertThat(sample.apply(sample.apply(null))).as(row[0]).isEqualTo(sample.toString());
      assertThat(JsonMapper.shared().readTree(sample.apply(null)))
          .as(row[0])
          .isEqualTo(JsonMapper.shared().readTree(row[1]));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aPropertyThatWasAddedLaterGetsItsDefault(boolean module) throws Exception {
    assertThat(samples(module, "plain").get("second constructor").apply("{\"id\":1}"))
        .isEqualTo("Legacy(id=1, note=none)");
  }
}
