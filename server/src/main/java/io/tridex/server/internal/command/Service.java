package io.tridex.server.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.resp.RequestParser;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** What all sessions of one server share. Safe for any number of threads. */
public final class Service {
  static final String PLAIN_TABLE = "default";

  /** The release whose commands are followed. Clients pick features by it. */
  static final String REDIS_VERSION = "7.0.0";

  public final Store store;
  public final ClientLimits limits;

  /** The heap and buffers that all clients hold together. */
  public final AtomicLong clientBytes = new AtomicLong();

  public final LongAdder evictedClients = new LongAdder();

  final Table<byte[], byte[]> plainKeys;
  final OpenTables tables;
  final Backups backups;
  final Watches watches = new Watches();
  final Map<Long, Session> sessions = new ConcurrentHashMap<>();
  final LongAdder commands = new LongAdder();
  final LongAdder rejectedClients = new LongAdder();
  final AtomicLong lastSessionId = new AtomicLong();
  final long startNanos = System.nanoTime();

  private final byte @Nullable [] passwordDigest;
  private volatile int port;

  public Service(
      Store store, ClientLimits limits, @Nullable String password, @Nullable Path backupDirectory) {
    this.store = store;
    this.limits = limits;
    this.passwordDigest = password == null ? null : Sha256.of(password.getBytes(UTF_8));
    this.backups = new Backups(store, backupDirectory);
    this.plainKeys = store.table(PLAIN_TABLE, KeyType.BYTES, Codec.BYTES);
    this.tables = new OpenTables(store);
  }

  /** Begins a client's session, or returns null if there are too many. */
  public synchronized @Nullable Session admit(String address) {
    if (sessions.size() >= limits.clients()) {
      rejectedClients.increment();
      return null;
    }
    Session session = new Session(this, lastSessionId.incrementAndGet(), address);
    try {
      sessions.put(session.key, session);
    } catch (OutOfMemoryError e) {
      // The map may have taken it, and then failed to grow.
      sessions.remove(session.key);
      throw e;
    }
    return session;
  }

  /** Returns the TCP port, or 0 if there is none. */
  public int port() {
    return port;
  }

  public void listeningOn(int port) {
    this.port = port;
  }

  long now() {
    return store.options().clock().millis();
  }

  long maxValueBytes() {
    return Math.min(limits.bytesEach(), RequestParser.MAX_ARGUMENT_BYTES);
  }

  boolean hasPassword() {
    return passwordDigest != null;
  }

  /** Compares digests, so that the time tells neither the password's bytes nor its length. */
  boolean accepts(byte[] password) {
    return passwordDigest == null || MessageDigest.isEqual(passwordDigest, Sha256.of(password));
  }
}
