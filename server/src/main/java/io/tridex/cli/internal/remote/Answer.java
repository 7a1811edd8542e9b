package io.tridex.cli.internal.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tridex.cli.internal.text.Failure;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A reply of RESP2 that is no error. Asking for what it is not fails. */
final class Answer {
  /** Bytes, a number, a list of answers, or null. */
  private final @Nullable Object content;

  Answer(@Nullable Object content) {
    this.content = content;
  }

  boolean isNull() {
    return content == null;
  }

  byte[] bytes() {
    return as(byte[].class);
  }

  String text() {
    return new String(bytes(), UTF_8);
  }

  long number() {
    return as(Long.class);
  }

  List<Answer> elements() {
    return List.of(as(Answer[].class));
  }

  /** Returns the value under a name in a list of names and values, or null. */
  @Nullable Answer find(String name) {
    List<Answer> pairs = elements();
    for (int i = 0; i + 1 < pairs.size(); i += 2) {
      if (pairs.get(i).text().equals(name)) {
        return pairs.get(i + 1);
      }
    }
    return null;
  }

  Answer field(String name) {
    return Objects.requireNonNullElseGet(find(name), () -> new Answer(null));
  }

  private <T> T as(Class<T> type) {
    if (!type.isInstance(content)) {
      throw new Failure("What answers there is not a Tridex server");
    }
    return type.cast(requireNonNull(content));
  }
}
