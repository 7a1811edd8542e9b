package io.tridex;

/** Shows what an {@link Index} declares, which only its own package can see. */
public interface IndexSpecs {
  <V, I> IndexSpec<V, I> of(Index<V, I> index);
}
