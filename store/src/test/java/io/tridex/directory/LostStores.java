package io.tridex.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tridex.Store;
import io.tridex.error.StorageException;

/** Stores whose directory has been taken from them. */
final class LostStores {
  private LostStores() {}

  /** Closing tells of the loss only if it finds something to write. */
  static void closeAfterLoss(Store store) {
    Throwable thrown = catchThrowable(store::close);
    assertThat(thrown == null || thrown instanceof StorageException).as("%s", thrown).isTrue();
  }
}
