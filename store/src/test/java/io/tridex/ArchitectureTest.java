package io.tridex;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the source to the diagram in docs/design.md. */
class ArchitectureTest {
  private static final String API = "io.tridex";

  /** These implement the public interfaces, so they alone may also use the package above them. */
  private static final List<String> TYPED =
      internal("table", "map", "view", "schema", "codec", "key");

  private static final List<String> TEXT = internal("text", "json");

  private static final List<String> ENGINE =
      internal(
          "store",
          "repair",
          "upkeep",
          "write",
          "watch",
          "checkpoint",
          "plan",
          "query",
          "lock",
          "state",
          "place",
          "record",
          "settings");

  private static final List<String> STORAGE = internal("index", "leaf", "log", "disk");

  private static final List<String> TOP_DOWN =
      Stream.of(
              List.of(API),
              TYPED,
              TEXT,
              ENGINE,
              STORAGE,
              internal("link", "host"),
              List.of("io.tridex.error"))
          .flatMap(List::stream)
          .toList();

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.tridex");

  @Test
  void eachPackageDependsOnlyOnThoseBelowIt() {
    assertThat(CLASSES).allMatch(type -> TOP_DOWN.contains(type.getPackageName()));
    for (int i = 2; i < TOP_DOWN.size(); i++) {
      forbid(
          List.of(TOP_DOWN.get(i)), TOP_DOWN.subList(TYPED.contains(TOP_DOWN.get(i)) ? 1 : 0, i));
    }
  }

  @Test
  void internalPackagesHaveNoCycle() {
    slices().matching("io.tridex.internal.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void nothingInsideGoesBackToTheStore() {
    noClasses()
        .that()
        .resideOutsideOfPackage(API)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Store.class, Options.class)
        .check(CLASSES);
  }

  @Test
  void typedCodeTouchesNoStateLockOrPage() {
    List<String> hidden =
        internal("upkeep", "checkpoint", "lock", "state", "place", "index", "leaf");
    forbid(TOP_DOWN.subList(0, TOP_DOWN.indexOf(ENGINE.get(0))), hidden);
  }

  @Test
  void jsonBindingKnowsNothingOfStorage() {
    forbid(internal("json"), ENGINE);
    forbid(internal("json"), STORAGE);
  }

  @Test
  void onlyTheDiskPackageTouchesFiles() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.tridex.internal.disk")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.nio\\.file\\.Files|java\\.nio\\.channels\\..*|java\\.io\\.(RandomAccessFile|File(In|Out)putStream)|org\\.mapdb\\.DBMaker.*")
        .check(CLASSES);
  }

  @Test
  void thePublicPackageHoldsOnlyTheApi() {
    classes()
        .that()
        .resideInAPackage(API)
        .and()
        .areTopLevelClasses()
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .bePublic()
        .check(CLASSES);
  }

  @Test
  void theModuleExportsOnlyTheApi() throws IOException {
    try (InputStream in = Files.newInputStream(Path.of("target/classes/module-info.class"))) {
      assertThat(ModuleDescriptor.read(in).exports())
          .extracting(ModuleDescriptor.Exports::toString)
          .containsExactlyInAnyOrder(
              API,
              "io.tridex.error",
              "io.tridex.internal.host to [io.tridex.server]",
              "io.tridex.internal.link to [io.tridex.server]");
    }
  }

  @Test
  void noPackageShowsAnotherItsFields() {
    fields()
        .that()
        .arePublic()
        .or()
        .areProtected()
        .should()
        .beStatic()
        .andShould()
        .beFinal()
        .check(CLASSES);
  }

  @Test
  void eachNameHasOneMeaning() {
    assertThat(CLASSES.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
        .filteredOn(name -> !name.equals("package-info"))
        .doesNotHaveDuplicates();
  }

  @Test
  void theDiagramShowsThisOrder() throws IOException {
    String diagram = Files.readString(Path.of("../docs/design.md")).split("```", 3)[1];
    assertThat(Pattern.compile("(?m)^[^|\n]*\\| ([a-z.]+) ").matcher(diagram).results())
        .extracting(line -> line.group(1))
        .map(name -> name.startsWith(API) ? name : internal(name).get(0))
        .isEqualTo(TOP_DOWN);
  }

  private static List<String> internal(String... names) {
    return Stream.of(names).map(name -> "io.tridex.internal." + name).toList();
  }

  private static void forbid(List<String> users, List<String> used) {
    noClasses()
        .that()
        .resideInAnyPackage(users.toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(used.toArray(String[]::new))
        .check(CLASSES);
  }
}
