package io.tridex.internal.text;

import io.tridex.internal.host.StackRoom;
import io.tridex.internal.record.Limits;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.JsonRecyclerPools;

/**
 * Gives the factory of all our parsers and mappers, which keeps buffers and names, and no class. It
 * is made at first use, and not by an initializer, which could never be tried again.
 */
public final class SharedFactory implements Supplier<JsonFactory> {
  static final int LONGEST_NUMBER = 1000;

  /** Threads that race make equal ones. */
  private static volatile @Nullable JsonFactory shared;

  @Override
  public JsonFactory get() {
    return factory();
  }

  static JsonFactory factory() {
    JsonFactory factory = shared;
    if (factory == null) {
      StackRoom.ensure(); // Jackson's classes are initialized here.
      factory =
          JsonFactory.builder()
              .disable(TokenStreamFactory.Feature.CHARSET_DETECTION)
              // Not a pool in thread-locals, which would keep our class loader in the host's
              // threads.
              .recyclerPool(JsonRecyclerPools.newConcurrentDequePool())
              .streamReadConstraints(
                  StreamReadConstraints.builder()
                      .maxStringLength(Limits.VALUE)
                      .maxNestingDepth(500)
                      .maxNumberLength(LONGEST_NUMBER)
                      .maxNameLength(50_000)
                      .build())
              .build();
      shared = factory;
    }
    return factory;
  }
}
