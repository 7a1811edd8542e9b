package io.tridex.cli.internal.access;

import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A record to store.
 *
 * @param key null for the next free number
 * @param timeToLive null for a record that stays; only {@link IfTaken#REPLACE} takes another
 */
@SuppressWarnings("ArrayRecordComponent") // It is handed on, and never compared.
public record Write(
    @Nullable Object key, byte[] value, IfTaken ifTaken, @Nullable Duration timeToLive) {
  /** What happens if the table has a record under the key. */
  public enum IfTaken {
    FAIL,
    KEEP,
    REPLACE
  }

  /** Gives rows one by one, so that any number of them takes no memory. */
  public interface Source {
    void forEach(Consumer<Write> action);
  }
}
