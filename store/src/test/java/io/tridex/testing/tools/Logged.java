package io.tridex.testing.tools;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Takes the store's warnings in place of the console, until it is closed. */
public final class Logged extends Handler implements AutoCloseable {
  private final List<LogRecord> records = new CopyOnWriteArrayList<>();
  private final Logger logger = Logger.getLogger("io.tridex");

  public Logged() {
    logger.addHandler(this);
    logger.setUseParentHandlers(false);
  }

  /** Waits for a warning that contains a text. */
  public LogRecord await(String text) {
    Threads.await("a warning has '" + text + "'", () -> find(text) != null);
    return find(text);
  }

  private LogRecord find(String text) {
    return records.stream().filter(r -> r.getMessage().contains(text)).findFirst().orElse(null);
  }

  @Override
  public void publish(LogRecord record) {
    records.add(record);
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    logger.removeHandler(this);
    logger.setUseParentHandlers(true);
  }
}
