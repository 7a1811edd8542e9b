package io.tridex.server.internal.session;

import java.util.concurrent.TimeUnit;

/** What CLIENT LIST tells of a session. The session writes it, and any thread may read. */
public final class Identity {
  /** Boxed once, so that a session that has only begun can end while the heap is full. */
  final Long key;

  private final String address;
  private final long startNanos = System.nanoTime();

  private volatile String name = "";
  private volatile String library = "";
  private volatile String libraryVersion = "";

  Identity(long id, String address) {
    this.key = id;
    this.address = address;
  }

  public long id() {
    return key;
  }

  public String address() {
    return address;
  }

  /** Returns the name that the client gave itself, or an empty one. */
  public String name() {
    return name;
  }

  public void setName(String name) {
    this.name = name;
  }

  public void setLibrary(String library) {
    this.library = library;
  }

  public void setLibraryVersion(String libraryVersion) {
    this.libraryVersion = libraryVersion;
  }

  public String line() {
    long age = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNanos);
    return String.join(
        " ",
        "id=" + key,
        "addr=" + address,
        "name=" + name,
        "age=" + age,
        "db=0",
        "user=default",
        "lib-name=" + library,
        "lib-ver=" + libraryVersion + "\n");
  }
}
