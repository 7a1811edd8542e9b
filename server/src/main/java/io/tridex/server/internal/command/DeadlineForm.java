package io.tridex.server.internal.command;

import java.time.Instant;
import java.time.InstantSource;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The four ways to tell when a key expires, named after the options of SET. */
public enum DeadlineForm {
  EX(1000, true),
  PX(1, true),
  EXAT(1000, false),
  PXAT(1, false);

  private final int unitMillis;
  private final boolean relative;
  private final String keyword = name().toLowerCase(Locale.ROOT);

  DeadlineForm(int unitMillis, boolean relative) {
    this.unitMillis = unitMillis;
    this.relative = relative;
  }

  static @Nullable DeadlineForm named(String keyword) {
    for (DeadlineForm form : values()) {
      if (form.keyword.equals(keyword)) {
        return form;
      }
    }
    return null;
  }

  /** Returns the epoch millisecond that an amount stands for. */
  public long toEpochMillis(long amount, long now, Request request) {
    try {
      return Math.addExact(Math.multiplyExact(amount, unitMillis), relative ? now : 0);
    } catch (ArithmeticException e) {
      throw invalid(request);
    }
  }

  /** Returns the amount that stands for an instant, to the nearest unit and never below 0. */
  public long amountOf(Instant at, InstantSource clock) {
    long millis = Math.max(0, at.toEpochMilli() - (relative ? clock.millis() : 0));
    return Long.divideUnsigned(millis + unitMillis / 2, unitMillis);
  }

  /** Reads an argument that must be positive. */
  public Deadline deadline(InstantSource clock, Request request, int index) {
    long amount = request.integer(index);
    if (amount <= 0) {
      throw invalid(request);
    }
    long at = toEpochMillis(amount, clock.millis(), request);
    return new Deadline(at, relative ? amount * unitMillis : 0);
  }

  private static CommandException invalid(Request request) {
    return new CommandException("ERR invalid expire time in '" + request.keyword(0) + "' command");
  }
}
