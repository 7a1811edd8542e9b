package io.tridex.internal.index;

/** A key and a position in a {@link CountedTree}. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record TreeEntry(byte[] key, long position) {}
