package io.tridex.server.internal.command;

import java.time.InstantSource;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The trailing options of SET, GETEX and TD.PUT. An option may repeat, but not contradict. */
public final class SetOptions {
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

  public boolean isConditional() {
    return has("nx") || has("xx");
  }

  /** Returns whether NX or XX stands against the write. */
  public boolean forbid(boolean present) {
    return has(present ? "nx" : "xx");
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
