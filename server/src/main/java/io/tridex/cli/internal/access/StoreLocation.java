package io.tridex.cli.internal.access;

import io.tridex.Options;
import io.tridex.Store;
import java.nio.file.Files;
import java.nio.file.Path;

/** A store in a directory, which this process opens itself. */
public record StoreLocation(Path directory) implements Location {
  /** Opens the store without changing anything in it. */
  public Store readOnly() {
    return Store.open(directory, Options.defaults().readOnly());
  }

  @Override
  public boolean exists() {
    return !Files.notExists(directory);
  }

  @Override
  public Tables read() {
    return new StoreTables(readOnly());
  }

  @Override
  public Tables change() {
    // Opening to write would make a store of a mistyped name.
    readOnly().close();
    return create();
  }

  @Override
  public Tables create() {
    return new StoreTables(Store.open(directory));
  }

  @Override
  public String toString() {
    return directory.toString();
  }
}
