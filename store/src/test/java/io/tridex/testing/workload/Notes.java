package io.tridex.testing.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Store;
import io.tridex.internal.state.Note;
import io.tridex.internal.store.ByteStore;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.TreeMap;

/** Writes and reads a store's notes, which have no public API, as text. */
public final class Notes {
  private Notes() {}

  /** Sets a note, or removes it if the text is empty. It joins the thread's transaction. */
  public static void set(Store store, String name, String text) {
    engine(store)
        .write(
            transaction -> {
              transaction.stageAndApply(new Note(name, text.getBytes(UTF_8)));
              return true;
            });
  }

  public static Map<String, String> of(Store store) {
    Map<String, String> notes = new TreeMap<>();
    for (Note note : engine(store).read(scope -> scope.state().notes())) {
      notes.put(note.name(), new String(note.value(), UTF_8));
    }
    return notes;
  }

  static ByteStore engine(Store store) {
    try {
      Field engine = Store.class.getDeclaredField("engine");
      engine.setAccessible(true);
      return (ByteStore) engine.get(store);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("A store has no engine", e);
    }
  }
}
