package io.tridex.internal.schema;

import io.tridex.Index;

/** Shows what an {@link Index} declares, which only its own package can see. */
public interface IndexSpecs {
  <V, I> IndexSpec<V, I> of(Index<V, I> index);
}
