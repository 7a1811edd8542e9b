package io.tridex.server.internal.session;

import static java.util.Comparator.comparingDouble;

import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the memory of all clients together. Past the bound it drops the clients that have held the
 * most for the longest, so one that sends or reads a large value promptly outlives those that
 * stall.
 */
public final class MemoryBudget {
  /** What a client may leave unread when memory is short. */
  private static final int LEAST_ALLOWANCE = 64 << 10;

  /** Holdings are counted in these steps, which keeps small requests away from the lock. */
  private static final int GRAIN = 4 << 10;

  private final ClientLimits limits;
  private final LongAdder evictions = new LongAdder();

  /** Guarded by the budget. */
  private final Set<Account> holders = new HashSet<>();

  /** The sum of the accounts. Changed under the budget's lock, and read without it. */
  private final AtomicLong heldBytes = new AtomicLong();

  public MemoryBudget(ClientLimits limits) {
    this.limits = limits;
  }

  /** Returns the heap and buffers that all clients hold together. */
  public long heldBytes() {
    return heldBytes.get();
  }

  /** Returns how many clients have been dropped since the start. */
  public long evictions() {
    return evictions.sum();
  }

  /**
   * Returns how much output a client may leave unread before the server stops reading from it. It
   * is generous while memory lasts, since many libraries send a whole pipeline before they read.
   */
  public long allowance() {
    boolean plenty = heldBytes.get() < limits.bytesInAll() / 2;
    return plenty ? limits.bytesEach() : LEAST_ALLOWANCE;
  }

  /** One client's share. */
  public final class Account {
    private final Runnable evict;

    /** As last told. Used by the client's event loop alone. */
    private long told;

    // Guarded by the budget.
    private long bytes;
    private long sinceNanos;
    private boolean evicted;

    /** Takes what drops the client, which any event loop may call. */
    public Account(Runnable evict) {
      this.evict = evict;
    }

    /** Tells how much the client holds now, which may evict it or others. */
    public void hold(long exact) {
      long rounded = exact & -GRAIN;
      if (rounded != told) {
        told = rounded;
        for (Account victim = settle(this, rounded); victim != null; victim = nextVictim()) {
          evictions.increment();
          victim.evict.run();
        }
      }
    }

    private double burden(long now) {
      return (double) bytes * (now - sinceNanos + 1_000_000);
    }
  }

  private synchronized @Nullable Account settle(Account account, long bytes) {
    if (account.evicted) {
      return null;
    }
    boolean grew = bytes > account.bytes;
    record(account, bytes);
    return grew ? nextVictim() : null;
  }

  private synchronized @Nullable Account nextVictim() {
    if (heldBytes.get() <= limits.bytesInAll()) {
      return null;
    }
    long now = System.nanoTime();
    Account victim = Collections.max(holders, comparingDouble(account -> account.burden(now)));
    victim.evicted = true;
    record(victim, 0);
    return victim;
  }

  private void record(Account account, long bytes) {
    heldBytes.addAndGet(bytes - account.bytes);
    account.bytes = bytes;
    if (bytes == 0) {
      holders.remove(account);
    } else if (holders.add(account)) {
      account.sinceNanos = System.nanoTime();
    }
  }
}
