package io.tridex;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One page of a view.
 *
 * @param <K> the primary key
 * @param <V> the value
 * @param entries the page's records
 * @param next the cursor of the next page in the direction of reading, or null if there is none; it
 *     is URL-safe text, holds an index key unencrypted, and survives writes and restarts
 */
public record Page<K, V>(List<Map.Entry<K, V>> entries, @Nullable String next) {}
