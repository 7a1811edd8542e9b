package io.tridex.server.internal.command;

import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.resp.Reply;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The trailing options of SET, GETEX and TD.PUT. An option may repeat, but not contradict. */
public final class SetOptions {
  public static final Set<String> OF_SET =
      Set.of("nx", "xx", "get", "keepttl", "ex", "px", "exat", "pxat");

  private final Request request;
  private final Set<String> given = new HashSet<>();
  private @Nullable DeadlineForm form;
  private int timeIndex;

  public SetOptions(Request request, int from, Set<String> allowed) {
    this.request = request;
    String expiryOption = null;
    int at = from;
    while (at < request.size()) {
      String option = request.keyword(at++);
      DeadlineForm named = DeadlineForm.named(option);
      if (named != null || option.equals("keepttl") || option.equals("persist")) {
        require(expiryOption == null || expiryOption.equals(option));
        expiryOption = option;
      }
      if (named != null) {
        require(at < request.size());
        form = named;
        timeIndex = at++;
      }
      given.add(option);
      require(allowed.contains(option) && !(has("nx") && has("xx")));
    }
  }

  public boolean has(String option) {
    return given.contains(option);
  }

  /** Stores a value as SET does with these options, and returns its reply. */
  public <K> Reply put(Store store, Table<K, byte[]> table, K key, byte[] value) {
    Deadline deadline = deadline(store.options().clock());
    Reply reply = has("get") ? Reply.of(table.get(key)) : Reply.OK;
    if ((has("nx") || has("xx")) && has(table.containsKey(key) ? "nx" : "xx")) {
      return has("get") ? reply : Reply.NULL;
    }
    if (has("keepttl")) {
      table.compute(key, (same, old) -> value);
    } else {
      Deadline.put(store, table, key, value, deadline);
    }
    return reply;
  }

  public @Nullable Deadline deadline(InstantSource clock) {
    return form == null ? null : form.deadline(clock, request, timeIndex);
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw CommandException.syntax();
    }
  }
}
