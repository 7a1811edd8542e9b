package io.tridex.testing.disk;

import io.tridex.error.StorageException;
import io.tridex.error.StoreLockedException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.Mapping;
import io.tridex.internal.disk.OpenDirectory;
import io.tridex.internal.disk.OutputFile;
import io.tridex.internal.host.Shortage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A directory that keeps no more than {@link Disk} promises, and fails where it is told to. Its
 * seed decides all else. A call that fails may have had its effect, or part of it.
 *
 * <p>A closed {@link Mapping} over it throws when read. Where the store takes that for a damaged
 * index file, it shows in {@link #rebuilds}.
 */
public final class SimulatedDisk implements Disk {
  public static final String MANIFEST = "checkpoint.tdx";

  private static final List<String> NEED_A_DESCRIPTOR =
      List.of("open", "map", "list", "openDirectory");

  /** The cause of every failure that was asked for. */
  private static final class Injected extends IOException {
    private static final long serialVersionUID = 1L;
  }

  private final Random random;
  private final int sector;
  private final boolean appendsInPlace;
  private final Map<String, SimulatedFile> files = new TreeMap<>();
  private final Map<String, SimulatedFile> forcedNames = new TreeMap<>();
  private final List<Consumer<Map<String, SimulatedFile>>> unforcedNames = new ArrayList<>();
  private final List<String> handles = new ArrayList<>();
  private final AtomicInteger directoriesOpened = new AtomicInteger();
  private boolean windows;
  private Fault fault;
  private Predicate<String> trigger;
  private Fault state;
  private List<String> struckIn = List.of();
  private boolean forceFailed;
  private int rebuilds;
  private int shortFor;
  private volatile Consumer<String> observer = call -> {};

  public SimulatedDisk(long seed) {
    random = new Random(seed);
    // Sectors shrink with the segments of a tiny tuning, or few frames would span two.
    sector = new int[] {32, 128, 512}[random.nextInt(3)];
    appendsInPlace = seed % 4 != 0;
  }

  /** From now on a mapped file cannot be cut, and a mapped or open one not deleted or replaced. */
  public synchronized void actLikeWindows() {
    windows = true;
  }

  /**
   * Replaces the observer. It is told of each call before that is made, outside the disk's lock, so
   * it may hold one up.
   */
  public void observe(Consumer<String> next) {
    observer = next;
  }

  /** Lets that many calls pass, and strikes the next. */
  public void failAfter(int calls, Fault next) {
    int[] left = {calls};
    failAt(call -> left[0]-- == 0, next);
  }

  /** Strikes the first call that matches. A call reads like "force log-000000000001.tdx". */
  public synchronized void failAt(Predicate<String> call, Fault next) {
    trigger = call;
    fault = next;
  }

  /**
   * Fails that many of the next calls that need a descriptor with a {@link Shortage}, and without
   * any effect: open, map, list and openDirectory, with which forceDirectory begins. Zero ends it,
   * as {@link #mend} does.
   */
  public synchronized void runShort(int calls) {
    shortFor = calls;
  }

  /** Returns the stack, as "Class.method", of the call that was struck; empty if none was. */
  public synchronized List<String> struckIn() {
    return struckIn;
  }

  /** Returns whether a force has failed since the last {@link #mend}. */
  public synchronized boolean forceFailed() {
    return forceFailed;
  }

  /** Returns how often a manifest was deleted, which is how a rebuild of the indexes begins. */
  public synchronized int rebuilds() {
    return rebuilds;
  }

  public static boolean caused(Throwable error) {
    return error != null && (error instanceof Injected || caused(error.getCause()));
  }

  /** Ends all faults. Unforced changes stay so, as they do when only the process dies. */
  public synchronized void mend() {
    if (forceFailed && handles.isEmpty() && random.nextBoolean()) {
      files.values().forEach(SimulatedFile::dropCache);
    }
    shortFor = 0;
    trigger = null;
    state = null;
    forceFailed = false;
    struckIn = List.of();
  }

  /** Loses any of the unforced changes, to names and to bytes, and ends all faults. */
  public synchronized void cutPower() {
    assertNothingOpen();
    double keep = new double[] {0, 0.5, 0.5, 0.9}[random.nextInt(4)];
    unforcedNames.stream()
        .filter(change -> random.nextDouble() < keep)
        .forEach(change -> change.accept(forcedNames));
    unforcedNames.clear();
    files.clear();
    files.putAll(forcedNames);
    files.values().forEach(file -> file.cutPower(random, sector));
    mend();
  }

  /** Returns a disk with the files that a kill of the process would leave now. */
  public synchronized SimulatedDisk copy() {
    SimulatedDisk copy = new SimulatedDisk(random.nextLong());
    files.forEach((name, file) -> copy.files.put(name, file.copy()));
    copy.forcedNames.putAll(copy.files);
    return copy;
  }

  /** Returns a disk with no more than has been forced: the worst that a power cut leaves now. */
  public synchronized SimulatedDisk copyForced() {
    SimulatedDisk copy = new SimulatedDisk(random.nextLong());
    forcedNames.forEach((name, file) -> copy.files.put(name, file.copyForced()));
    copy.forcedNames.putAll(copy.files);
    return copy;
  }

  /** Returns a file, for a test to damage behind the store's back. */
  public synchronized SimulatedFile file(String name) {
    SimulatedFile file = files.get(name);
    if (file == null) {
      throw new StorageException("There is no file " + path(name), null);
    }
    return file;
  }

  public synchronized void assertNothingOpen() {
    if (!handles.isEmpty()) {
      throw new AssertionError("Files, mappings and locks left open: " + handles);
    }
  }

  @Override
  public String path(String name) {
    return "/simulated/" + name;
  }

  @Override
  public synchronized List<String> list() {
    call("list", "", () -> {});
    return List.copyOf(files.keySet());
  }

  @Override
  public void createDirectory() {
    call("create", "", () -> {});
  }

  @Override
  public synchronized long size(String name) {
    call("measure", name, () -> {});
    return file(name).length();
  }

  @Override
  public synchronized OutputFile open(String name) {
    call("open", name, () -> createIfMissing(name));
    return new SimulatedOutput(this, name, file(name), random, !windows && appendsInPlace);
  }

  @Override
  public synchronized Mapping map(String name) {
    call("map", name, () -> {});
    SimulatedFile file = file(name);
    Runnable release = hold("mapping " + name);
    file.mappings++;
    return new Mapping(path(name), file.view(), () -> unmap(file, release));
  }

  private synchronized void unmap(SimulatedFile file, Runnable release) {
    file.mappings--;
    release.run();
  }

  @Override
  public void rename(String from, String to) {
    call(
        "rename",
        from,
        () -> {
          refuseIfInUse(from);
          refuseIfInUse(to);
          SimulatedFile file = file(from);
          changeNames(
              names -> {
                names.remove(from, file);
                names.put(to, file);
              });
        });
  }

  @Override
  public void delete(String name) {
    call(
        "delete",
        name,
        () -> {
          refuseIfInUse(name);
          rebuilds += name.equals(MANIFEST) && files.containsKey(name) ? 1 : 0;
          changeNames(names -> names.remove(name));
        });
  }

  @Override
  public void forceDirectory() {
    try (OpenDirectory directory = openDirectory("")) {
      directory.force();
    }
  }

  /** Only the log holds the directory open. Its force is part of the log's, and is named so. */
  @Override
  public OpenDirectory openDirectory() {
    return openDirectory("log-*");
  }

  private OpenDirectory openDirectory(String names) {
    call("openDirectory", "", () -> {});
    Runnable release = hold("directory " + directoriesOpened.incrementAndGet());
    return new OpenDirectory() {
      @Override
      public void force() {
        call("forceDirectory", names, SimulatedDisk.this::forceNames);
      }

      @Override
      public void close() {
        release.run();
      }
    };
  }

  private void forceNames() {
    unforcedNames.forEach(change -> change.accept(forcedNames));
    unforcedNames.clear();
  }

  @Override
  public synchronized Runnable lock(String name, boolean shared) {
    call("lock", name, shared ? () -> {} : () -> createIfMissing(name));
    if (handles.contains("exclusive lock") || (!shared && handles.contains("shared lock"))) {
      throw new StoreLockedException(path("") + " is locked");
    }
    return hold(shared ? "shared lock" : "exclusive lock");
  }

  @Override
  public synchronized Disk scratch() {
    return new SimulatedDisk(random.nextLong());
  }

  @Override
  public void destroy() {
    assertNothingOpen();
    list().forEach(this::delete);
  }

  synchronized boolean isShort() {
    return shortFor > 0;
  }

  synchronized void resize(String name, SimulatedFile file, int length) {
    if (windows && file.mappings > 0 && length < file.length()) {
      throw new StorageException(path(name) + " is mapped", null);
    }
    file.setLength(length);
  }

  synchronized void failForce(SimulatedFile file) {
    if (state != Fault.CRASH) {
      forceFailed = true;
      file.failForce(random);
    }
  }

  private void createIfMissing(String name) {
    if (!files.containsKey(name)) {
      SimulatedFile file = new SimulatedFile();
      changeNames(names -> names.put(name, file));
    }
  }

  private void changeNames(Consumer<Map<String, SimulatedFile>> change) {
    change.accept(files);
    unforcedNames.add(change);
  }

  private void refuseIfInUse(String name) {
    if (windows && (handles.contains("file " + name) || handles.contains("mapping " + name))) {
      throw new StorageException(path(name) + " is in use", null);
    }
  }

  synchronized Runnable hold(String handle) {
    handles.add(handle);
    return () -> {
      synchronized (this) {
        handles.remove(handle);
      }
    };
  }

  private void call(String verb, String name, Runnable effect) {
    call(verb, name, effect, () -> {});
  }

  void call(String verb, String name, Runnable effect, Runnable partialEffect) {
    observer.accept(verb + " " + name);
    synchronized (this) {
      if (state == Fault.CRASH) {
        throw failure(verb, name, "the machine is down");
      }
      if (shortFor > 0 && NEED_A_DESCRIPTOR.contains(verb)) {
        shortFor--;
        throw new StorageException(
            "Cannot " + verb + " " + path(name) + ": Too many open files",
            new Shortage(new Injected()));
      }
      boolean struck = trigger != null && trigger.test(verb + " " + name);
      if (struck) {
        trigger = null;
        state = fault == Fault.ERROR ? state : fault;
        struckIn = stack();
      }
      boolean full = state == Fault.FULL;
      if (full
          ? verb.equals("write") || (verb.equals("open") && !files.containsKey(name))
          : struck) {
        (!full && random.nextInt(3) == 0 ? effect : partialEffect).run();
        throw failure(verb, name, full ? "No space left on device" : "Input/output error");
      }
      effect.run();
    }
  }

  private StorageException failure(String verb, String name, String reason) {
    return new StorageException(
        "Cannot " + verb + " " + path(name) + ": " + reason, new Injected());
  }

  private static List<String> stack() {
    return Arrays.stream(new Throwable().getStackTrace())
        .map(at -> at.getClassName().replaceAll(".*\\.", "") + "." + at.getMethodName())
        .toList();
  }
}
