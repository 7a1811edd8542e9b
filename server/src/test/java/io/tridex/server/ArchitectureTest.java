package io.tridex.server;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The layout of the server and the command line. */
class ArchitectureTest {
  private static final String ADMIN = "io.tridex.server.internal.admin";
  private static final String TABLES = "io.tridex.server.internal.tables";
  private static final String KEYS = "io.tridex.server.internal.keys";

  private static final List<String> TOP_DOWN =
      List.of(
          "io.tridex.cli",
          "io.tridex.cli.internal.load",
          "io.tridex.cli.internal.print",
          "io.tridex.cli.internal.query",
          "io.tridex.cli.internal.remote",
          "io.tridex.cli.internal.input",
          "io.tridex.cli.internal.cell",
          "io.tridex.cli.internal.access",
          "io.tridex.cli.internal.text",
          "io.tridex.server",
          "io.tridex.server.internal.net",
          "io.tridex.server.internal.dispatch",
          ADMIN,
          TABLES,
          KEYS,
          "io.tridex.server.internal.session",
          "io.tridex.server.internal.command",
          "io.tridex.server.internal.resp");

  private static final JavaClasses WITH_STORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.tridex");

  private static final String OWN_CLASSES = Path.of("target/classes").toUri().getRawPath();

  /** By where a class is and not by its name, so that no package of this module goes unlisted. */
  private static final DescribedPredicate<JavaClass> OF_THIS_MODULE =
      DescribedPredicate.describe(
          "of this module",
          type -> type.getSource().orElseThrow().getUri().toString().contains(OWN_CLASSES));

  private static final JavaClasses CLASSES = WITH_STORE.that(OF_THIS_MODULE);

  @Test
  void everyPackageIsListed() {
    assertThat(CLASSES.stream().map(JavaClass::getPackageName).collect(toSet()))
        .containsExactlyInAnyOrderElementsOf(TOP_DOWN);
  }

  @Test
  void eachPackageDependsOnlyOnThoseBelowIt() {
    for (int i = 1; i < TOP_DOWN.size(); i++) {
      forbid(TOP_DOWN.get(i), TOP_DOWN.subList(0, i).toArray(String[]::new));
    }
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.tridex.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void familiesOfCommandsDoNotUseEachOther() {
    forbid(KEYS, TABLES, ADMIN);
    forbid(TABLES, KEYS, ADMIN);
    forbid(ADMIN, KEYS, TABLES);
  }

  @Test
  void theCommandLineUsesTheServerAsAnApplicationDoes() {
    forbid("io.tridex.cli..", "io.tridex.server.internal..");
  }

  @Test
  void nothingInternalOfTheStoreIsUsedButWhatItExports() {
    noClasses()
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.tridex.internal..")
                .and(not(resideInAnyPackage("io.tridex.internal.host", "io.tridex.internal.link"))))
        .check(CLASSES);
  }

  @Test
  void eachTopLevelNameHasOneMeaning() {
    List<String> ofTheStore = topLevelNames(WITH_STORE.that(not(OF_THIS_MODULE)));
    assertThat(ofTheStore).contains("Store");
    assertThat(topLevelNames(CLASSES))
        .doesNotHaveDuplicates()
        .doesNotContainAnyElementsOf(ofTheStore);
  }

  @Test
  void noNestedTypeTakesANameThatIsEasilyMistaken() {
    noClasses().should().haveNameMatching(".*\\$(Page|Changes|Cursor|Selection)").check(CLASSES);
  }

  private static void forbid(String user, String... used) {
    noClasses()
        .that()
        .resideInAPackage(user)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(used)
        .check(CLASSES);
  }

  private static List<String> topLevelNames(JavaClasses classes) {
    return classes.stream()
        .filter(JavaClass::isTopLevelClass)
        .map(JavaClass::getSimpleName)
        .filter(name -> !name.equals("package-info"))
        .toList();
  }
}
