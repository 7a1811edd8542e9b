package io.tridex.server.internal.session;

import static java.util.Comparator.comparingLong;

import io.tridex.Store;
import io.tridex.Table;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Admits the clients of one server and knows who is there. Safe for any number of threads. */
public final class Sessions {
  private final Store store;
  private final Table<byte[], byte[]> plainKeys;
  private final WaitingLines lines;
  private final ClientLimits limits;
  private final Password password;

  /** Only identities, since the rest of a session is for the one thread that has it. */
  private final Map<Long, Identity> open = new ConcurrentHashMap<>();

  private final AtomicLong lastId = new AtomicLong();
  private final LongAdder rejected = new LongAdder();

  public Sessions(
      Store store,
      Table<byte[], byte[]> plainKeys,
      WaitingLines lines,
      ClientLimits limits,
      @Nullable String password) {
    this.store = store;
    this.plainKeys = plainKeys;
    this.lines = lines;
    this.limits = limits;
    this.password = new Password(password);
  }

  /** Begins a client's session, or returns null if there are too many. */
  public synchronized @Nullable Session admit(String address) {
    if (open.size() >= limits.clients()) {
      rejected.increment();
      return null;
    }
    Identity identity = new Identity(lastId.incrementAndGet(), address);
    KeyReads reads = new KeyReads(store, plainKeys);
    Multi multi = new Multi(store, lines, limits.bytesEach());
    Session session = new Session(identity, password, reads, multi, this, lines);
    try {
      open.put(identity.key, identity);
    } catch (OutOfMemoryError e) {
      // The map may have taken it, and then failed to grow.
      remove(identity);
      throw e;
    }
    return session;
  }

  /** Allocates nothing. */
  void remove(Identity identity) {
    open.remove(identity.key);
  }

  /** Returns who is connected, in the order of their arrival. */
  public List<Identity> identities() {
    return open.values().stream().sorted(comparingLong(Identity::id)).toList();
  }

  public int connected() {
    return open.size();
  }

  /** Returns how many clients wait for a record. */
  public int blocked() {
    return lines.count();
  }

  /** Returns how many clients have been admitted since the start. */
  public long admitted() {
    return lastId.get();
  }

  /** Returns how many clients have been turned away since the start. */
  public long rejected() {
    return rejected.sum();
  }
}
