package io.tridex.server;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the programs of src/it, which Maven has built against the jars as they are released. */
@Timeout(300)
class OutsideApplicationsIT {
  private static final Path BUILT = Path.of("target/it/applications").toAbsolutePath();

  /** As docs/embedding.md lists them. Java 22 moved elliptic curves into java.base. */
  private static final String JDK_MODULES =
      "java.logging,java.xml,jdk.unsupported"
          + (Runtime.version().feature() < 22 ? ",jdk.crypto.ec" : "");

  private static final String OWN_EPOLL =
      "own epoll: " + (OS.LINUX.isCurrentOs() && System.getProperty("os.arch").equals("amd64"));

  private static final String[] LIBRARY = {
    "lowest: Player[name=p1999, score=-1999, joined=2020-01-02, teams=[red]]",
    "prizes: Medal[metal=gold] Cup[year=2020]",
    "lz4 loaded: false",
    "note: through MapDB"
  };

  private static final String[] SERVED = {
    "tcp: +OK +OK +OK +OK", "unix: :8 +OK", "tls: *2 $1 a $7 {\"n\":8} +OK"
  };

  @TempDir static Path keys;
  @TempDir Path directory;
  @TempDir Path temporary;

  @BeforeAll
  static void makeCertificate() throws Exception {
    ProcessBuilder generate =
        new ProcessBuilder(
            "-genkeypair -keyalg EC -alias a -dname CN=localhost -keystore keys -storepass secret"
                .split(" "));
    generate.command().add(0, tool("keytool"));
    assertThat(generate.directory(keys.toFile()).start().waitFor()).isZero();
    char[] password = "secret".toCharArray();
    KeyStore store = KeyStore.getInstance(keys.resolve("keys").toFile(), password);
    writePem("certificate.pem", "CERTIFICATE", store.getCertificate("a").getEncoded());
    writePem("key.pem", "PRIVATE KEY", store.getKey("a", password).getEncoded());
  }

  @ParameterizedTest
  @CsvSource({"boot-3, 4.1.", "boot-4, 4.2."})
  void springBootRunsJsonAndTheServerBesideItsOwnNetty(String name, String netty) throws Exception {
    assertThat(java("-jar", jar(name)))
        .contains("web: Order[item=tea, count=2]", "lettuce: 5", OWN_EPOLL)
        .contains(LIBRARY)
        .contains(SERVED)
        .anyMatch(line -> line.startsWith("netty: " + netty));
  }

  @Test
  void aModuleThatRequiresTheLibraryNeedsNoFlag() throws Exception {
    assertThat(java("-p", path("library"), "-m", "example.library/example.library.Library"))
        .contains(LIBRARY);
  }

  @Test
  void aModuleThatRequiresTheServerNeedsNoFlag() throws Exception {
    assertThat(java("-p", path("served"), "-m", "example.served/example.served.Served"))
        .contains(SERVED)
        .contains(OWN_EPOLL)
        .anyMatch(line -> line.matches("info: .* tridex_version:\\d.*"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aTrimmedRuntimeIsEnoughAndNoNativeLibraryStaysInTheTemporaryDirectory() throws Exception {
    String[] flags = {"--limit-modules", JDK_MODULES};
    assertThat(onClassPath("library", "example.library.Library", flags))
        .contains(LIBRARY)
        .contains("temporary files: []");
    assertThat(onClassPath("served", "example.served.Served", flags))
        .contains(SERVED)
        .contains(OWN_EPOLL, "temporary files: []");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aTemporaryDirectoryThatTakesNoFileBreaksNothing() throws Exception {
    // Not even root can create a file there.
    String flag = "-Djava.io.tmpdir=/proc";
    assertThat(onClassPath("library", "example.library.Library", flag)).contains(LIBRARY);
    assertThat(onClassPath("served", "example.served.Served", flag))
        .contains(SERVED)
        .contains("own epoll: false");
  }

  @Test
  void aClosedServerLetsItsClassLoaderGo() throws Exception {
    WeakReference<ClassLoader> loader = deployAndUndeploy();
    // Java 17 keeps the last record class whose methods it has linked. Let it be one of ours.
    record Last(String text) {}
    assertThat(new Last("a")).isEqualTo(new Last("a")).hasSameHashCodeAs(new Last("a"));
    assertThat(new Last("a")).hasToString("Last[text=a]");
    for (int i = 0; i < 100 && !loader.refersTo(null); i++) {
      System.gc();
      Thread.sleep(100);
    }
    assertThat(loader.refersTo(null)).as("the class loader is collected").isTrue();
  }

  /** On this thread, which lives on as a container's does. */
  private WeakReference<ClassLoader> deployAndUndeploy() throws Exception {
    List<URL> jars = new ArrayList<>();
    for (String jar : path("served").split(File.pathSeparator, -1)) {
      jars.add(Path.of(jar).toUri().toURL());
    }
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Thread.currentThread().setContextClassLoader(loader);
      Object arguments = new String[] {directory.toString(), keys.toString()};
      loader
          .loadClass("example.served.Served")
          .getMethod("main", String[].class)
          .invoke(null, arguments);
      return new WeakReference<>(loader);
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  private List<String> onClassPath(String name, String main, String... flags) throws Exception {
    List<String> arguments = new ArrayList<>(List.of(flags));
    arguments.addAll(List.of("-cp", path(name), main));
    return java(arguments.toArray(String[]::new));
  }

  /** Returns the output of a program, which must end by itself and well. */
  private List<String> java(String... arguments) throws Exception {
    List<String> command = new ArrayList<>();
    command.addAll(
        List.of(tool("java"), "-XX:TieredStopAtLevel=1", "-Djava.io.tmpdir=" + temporary));
    command.addAll(List.of(arguments));
    command.addAll(List.of(directory.toString(), keys.toString()));
    Path output = directory.resolve("output");
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      boolean ended = process.waitFor(2, MINUTES);
      assertThat(ended && process.exitValue() == 0).as("%s", Files.readString(output)).isTrue();
      return Files.readAllLines(output);
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  private static String jar(String name) {
    return BUILT.resolve(name).resolve("target").resolve(name + "-1.jar").toString();
  }

  private static String path(String name) throws IOException {
    Path dependencies = BUILT.resolve(name).resolve("target/dependencies");
    return jar(name) + File.pathSeparator + Files.readString(dependencies);
  }

  private static String tool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }

  private static void writePem(String file, String label, byte[] der) throws IOException {
    String body = Base64.getMimeEncoder().encodeToString(der);
    Files.writeString(
        keys.resolve(file), "-----BEGIN %s-----\n%s\n-----END %1$s-----\n".formatted(label, body));
  }
}
