package io.tridex;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> TOP_DOWN =
      List.of(
          "io.tridex",
          "io.tridex.internal.json",
          "io.tridex.internal.engine",
          "io.tridex.internal.index",
          "io.tridex.internal.log",
          "io.tridex.internal.disk",
          "io.tridex.internal.host",
          "io.tridex.error");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.tridex");

  @Test
  void eachPackageDependsOnlyOnThoseBelowIt() {
    assertThat(CLASSES).allMatch(type -> TOP_DOWN.contains(type.getPackageName()));
    for (int i = 1; i < TOP_DOWN.size(); i++) {
      noClasses()
          .that()
          .resideInAPackage(TOP_DOWN.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(TOP_DOWN.subList(0, i).toArray(String[]::new))
          .check(CLASSES);
    }
  }

  @Test
  void jsonBindingKnowsNothingOfStorage() {
    noClasses()
        .that()
        .resideInAPackage("io.tridex.internal.json")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..internal.engine", "..internal.index", "..internal.log", "..disk")
        .check(CLASSES);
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
}
