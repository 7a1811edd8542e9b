package io.tridex;

import io.tridex.error.SchemaException;
import io.tridex.error.UniqueViolationException;
import java.util.List;

/**
 * A table opened by its stored definition. Keys are instances of the stored key type, and values
 * are the bytes that the codec wrote. A value that the table's codec could not read is refused with
 * an {@code IllegalArgumentException}, as far as this process knows that codec.
 *
 * <p>Indexes over JSON fields are kept up. Indexes defined by a function are kept up if the
 * application has opened the table in this {@link Store}; otherwise a write of a value gets a
 * {@link SchemaException} that names the index, while reading, moving and removing still work.
 */
public interface RawTable extends Table<Object, byte[]> {
  /** Returns the type of the primary key. O(1). */
  KeyType<Object> keyType();

  /** Returns the {@linkplain Codec#name() name} of the codec, such as {@code "json"}. O(1). */
  String codecName();

  /** Returns the stored indexes, oldest first. Reads no record. */
  List<IndexInfo> indexes();

  /**
   * Returns the records in the order of a sorted index, or of {@code "@key"}. O(1).
   *
   * @throws SchemaException if the table has no sorted index of that name
   */
  SortedView<Object, Object, byte[]> sortedBy(String index);

  /**
   * Returns the groups of a hashed index. O(1).
   *
   * @throws SchemaException if the table has no hashed index of that name
   */
  HashView<Object, Object, byte[]> hashedBy(String index);

  /**
   * Adds an index over JSON fields, or key order, as {@link Store#table} would. Does nothing if the
   * table has it already. O(n log n), in one commit; after a failure the table is as it was, and
   * the message names the record that was at fault.
   *
   * @throws SchemaException if the table has another index of that name
   * @throws UniqueViolationException if the index is unique and the records violate it
   * @throws IllegalArgumentException if the index is defined by a function, a field does not fit
   *     it, or a field is written like {@code $.t}, {@code t[0]} or {@code /t} and no record has
   *     one of that very name
   */
  void addIndex(Index<byte[], ?> index);
}
