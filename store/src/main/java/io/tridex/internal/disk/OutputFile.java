package io.tridex.internal.disk;

/**
 * A file open for writing. One thread writes at a time; another may force meanwhile. No call needs
 * a new descriptor.
 */
public interface OutputFile extends AutoCloseable {
  /**
   * Hands bytes to the operating system. A gap before them reads as zeros. An {@link
   * OutOfMemoryError} means that none was written.
   */
  void write(long offset, byte[] bytes, int from, int length);

  /**
   * Readies room for that many more bytes of appends, if it pays. Any thread may call it at any
   * time, also after closing. It changes neither the length nor what the file reads as.
   *
   * @param seldomForced whether many of those bytes will come between two forces
   */
  default void prepare(int bytes, boolean seldomForced) {}

  /** Cuts the file, or extends it with zeros that need not take space. */
  void setLength(long length);

  /**
   * Makes the bytes and the length durable. After a failure it is unknown which are. It succeeds in
   * a full heap.
   */
  void force();

  @Override
  void close();
}
