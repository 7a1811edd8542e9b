package io.tridex.internal.codec;

/** A codec that can decode a value where it lies in a record, which saves copying it out. */
public interface SliceDecoder<V> {
  /** Decodes a part of an array. It neither changes the array nor keeps it. */
  V decode(byte[] bytes, int from, int length);
}
