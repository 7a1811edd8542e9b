package io.tridex;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.tridex.internal.index.StoredPages;
import org.junit.jupiter.api.Test;

/** The tests lie in packages by subject, and what subjects share lies under {@code testing}. */
class TestLayoutTest {
  private static final String MACHINERY = "io.tridex.testing..";
  private static final String DISK = "io.tridex.testing.disk";

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.OnlyIncludeTests())
          .importPackages("io.tridex");

  private static final DescribedPredicate<JavaClass> TEST_CODE =
      DescribedPredicate.describe("are test code", type -> CLASSES.contain(type.getName()));

  /** The two classes are outside the machinery because they need the access of their packages. */
  private static final DescribedPredicate<JavaClass> SHARED =
      resideInAPackage(MACHINERY).or(belongToAnyOf(Bridge.class, StoredPages.class));

  @Test
  void aSubjectUsesNoOther() {
    CLASSES.stream()
        .filter(not(SHARED))
        .map(JavaClass::getPackageName)
        .distinct()
        .forEach(
            subject ->
                noClasses()
                    .that()
                    .resideOutsideOfPackage(subject)
                    .should()
                    .dependOnClassesThat(TEST_CODE.and(resideInAPackage(subject)).and(not(SHARED)))
                    .check(CLASSES));
  }

  @Test
  void theMachineryUsesNoSubject() {
    noClasses()
        .that(SHARED)
        .should()
        .dependOnClassesThat(TEST_CODE.and(not(SHARED)))
        .check(CLASSES);
  }

  @Test
  void theMachineryHoldsNoTest() {
    noClasses()
        .that()
        .resideInAPackage(MACHINERY)
        .should()
        .haveNameMatching(".*(Test|Properties)")
        .check(CLASSES);
  }

  @Test
  void theSimulatedDiskUsesNoOtherTestCodeAndNoLibrary() {
    classes()
        .that()
        .resideInAPackage(DISK)
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(DISK, "java..")
                .or(resideInAPackage("io.tridex..").and(not(TEST_CODE))))
        .check(CLASSES);
  }

  @Test
  void onlyTheRulesAndTheBridgeShareThePackageOfTheApi() {
    classes()
        .that()
        .resideInAPackage("io.tridex")
        .should()
        .haveNameMatching("io\\.tridex\\.(ArchitectureTest|TestLayoutTest|Bridge)(\\$.*)?")
        .check(CLASSES);
  }
}
