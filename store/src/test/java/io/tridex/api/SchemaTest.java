package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.RawTable;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.error.SchemaException;
import io.tridex.error.UniqueViolationException;
import io.tridex.testing.tools.KeptDisk;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each test starts with a table that an earlier release of the application wrote. */
class SchemaTest {
  record User(String name, long age) {}

  record LaterUser(String name, String email, int logins) {}

  private static final Codec<User> USER = Codec.json(User.class);
  private static final SortedIndex<User, Long> AGE = Index.sorted("age", KeyType.LONG, User::age);

  private final KeptDisk disk = new KeptDisk();
  private Store store;

  @BeforeEach
  void writeAndReopen() {
    try (Store earlier = disk.open()) {
      Table<String, User> users = earlier.table("users", KeyType.STRING, USER, AGE);
      users.put("a", new User("Ada", 36));
      users.put("b", new User("Bo", 20));
      users.put("c", new User("Bo", 50));
    }
    store = disk.open();
  }

  @AfterEach
  void verifyAndClose() {
    assertThat(store.verify().problems()).isEmpty();
    store.close();
  }

  private static void assertRefused(Runnable call, String... words) {
    assertThatThrownBy(call::run)
        .isInstanceOf(SchemaException.class)
        .hasMessageContainingAll(words);
  }

  private static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
  }

  @Test
  void anIndexThatIsLeftOutIsRefusedUntilItIsDropped() {
    assertRefused(
        () -> store.table("users", KeyType.STRING, USER), "dropIndex(\"users\", \"age\")");
    assertThat(store.dropIndex("users", "age")).isTrue();
    Table<String, User> users = store.table("users", KeyType.STRING, USER);
    assertRefused(() -> users.by(AGE), "no index 'age'");
    users.put("a", new User("Ada", 1));
    assertThat(store.table("users", KeyType.STRING, USER, AGE).by(AGE).keys())
        .containsExactly("a", "b", "c");
  }

  @Test
  void anotherKeyTypeOrCodecIsRefused() {
    assertRefused(
        () -> store.table("users", KeyType.LONG, USER, AGE), "key type string", "copy it");
    assertRefused(
        () -> store.table("users", KeyType.STRING, Codec.STRING), "codec json", "copy it");
  }

  @Test
  void aChangedFunctionIsRefusedUntilItHasANewVersion() {
    SortedIndex<User, Long> negated = Index.sorted("age", KeyType.LONG, user -> -user.age());
    SortedIndex<User, Long> partial =
        Index.sorted("age", KeyType.LONG, user -> user.age() > 40 ? null : user.age());
    SortedIndex<User, String> retyped = Index.sorted("age", KeyType.STRING, User::name);
    for (Index<User, ?> changed : List.of(negated, partial, retyped)) {
      assertRefused(
          () -> store.table("users", KeyType.STRING, USER, changed), "'age'", ".version(2)");
    }
    assertThat(store.table("users", KeyType.STRING, USER, negated.version(2)).by(negated).keys())
        .containsExactly("c", "a", "b");
  }

  @Test
  void aViolatedUniqueIndexNamesTwoRecordsAndChangesNothing() {
    HashIndex<User, String> name = Index.hashed("name", KeyType.STRING, User::name).unique();
    assertThatThrownBy(() -> store.table("users", KeyType.STRING, USER, AGE, name))
        .isInstanceOf(UniqueViolationException.class)
        .hasMessageContainingAll("'b'", "'c'", "'Bo'", "'name'");
    assertThat(store.rawTable("users").indexes()).map(IndexInfo::name).containsExactly("age");
  }

  @Test
  void oldRecordsReadAfterFieldsAreAddedAndRemoved() {
    store.dropIndex("users", "age");
    assertThat(store.table("users", KeyType.STRING, Codec.json(LaterUser.class)).get("a"))
        .isEqualTo(new LaterUser("Ada", null, 0));
  }

  @Test
  void anIndexOverFieldsIsKeptUpThoughItIsNotDeclared() {
    SortedIndex<User, String> name = Index.sorted("name", KeyType.STRING);
    store.table("users", KeyType.STRING, USER, AGE, name);
    store.close();
    store = disk.open();
    Table<String, User> users = store.table("users", KeyType.STRING, USER, AGE);
    users.put("a", new User("Zed", 36));
    assertThat(users.by(name).keys()).containsExactly("b", "c", "a");
  }

  @Test
  void whatIsDroppedOrMistakenSaysSo() {
    Table<String, User> users = store.table("users", KeyType.STRING, USER, AGE);
    View<String, User> byAge = users.by(AGE);
    assertRefused(
        () -> users.by(Index.hashed("age", KeyType.LONG, User::age)), "is a sorted index");
    store.dropIndex("users", "age");
    assertRefused(byAge::count, "dropped");
    assertThat(store.dropTable("users")).isTrue();
    assertRefused(() -> store.rawTable("users"), "no table 'users'");
    assertThat(store.table("users", KeyType.LONG, Codec.LONG).size()).isZero();
    assertRefused(() -> users.get("a"), "dropped");
  }

  @Test
  void aReadOnlyStoreBuildsNothing() {
    store.close();
    store = disk.open(Options.defaults().readOnly());
    assertRefused(
        () -> store.table("users", KeyType.STRING, USER, AGE, Index.keyOrder()), "read-only");
    assertRefused(
        () -> store.table("users", KeyType.LONG, USER, AGE, Index.keyOrder()), "key type");
    assertRefused(() -> store.table("other", KeyType.STRING, USER), "no table");
  }

  @Test
  void aRawTableWritesValuesOnlyOnceTheFunctionsAreDeclared() {
    RawTable raw = store.rawTable("users");
    assertThat(raw.sortedBy("age").atLeast(30L).keys()).containsExactly("a", "c");
    assertThat(raw.remove("c") && raw.moveToEnd("a") && raw.rekey("b", "bo")).isTrue();
    byte[] young = json("{'name':'Di','age':3}");
    assertRefused(() -> raw.put("d", young), "'age'", "Java code");
    Table<String, User> users = store.table("users", KeyType.STRING, USER, AGE);
    raw.put("d", young);
    assertThat(users.by(AGE).keys()).containsExactly("d", "bo", "a");
    for (String unreadable : List.of("{", "{'age':'old'}", "null")) {
      assertThatThrownBy(() -> raw.put("e", json(unreadable)))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }

  @Test
  void aRawTableAddsIndexesOverFields() {
    RawTable raw = store.rawTable("users");
    raw.addIndex(Index.hashed("name", KeyType.STRING));
    assertThat(raw.hashedBy("name").equalTo("Bo").keys()).containsExactly("b", "c");
    assertRefused(() -> raw.addIndex(Index.sorted("name", KeyType.STRING)), "drop that first");
  }
}
