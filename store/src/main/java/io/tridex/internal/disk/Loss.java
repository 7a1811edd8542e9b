package io.tridex.internal.disk;

/** The ways in which an open store can lose its directory. */
enum Loss {
  LOCK_DELETED("its lock file was deleted, or the directory is gone", false),
  LOCK_REPLACED("its lock file was replaced", false),
  LOG_DELETED("the newest file of its log was deleted", false),
  LOG_REPLACED("the newest file of its log was replaced", false),
  LOG_CUT("the newest file of its log was cut short", false),
  LOG_WRITTEN("another writer has changed its log", true),
  RECORD_REPLACED("another writer has opened it", true),
  LOCK_TAKEN("another writer holds its lock", true);

  final String what;

  /** If so, files that are mapped from now on may be the other writer's. */
  final boolean toAnotherWriter;

  Loss(String what, boolean toAnotherWriter) {
    this.what = what;
    this.toAnotherWriter = toAnotherWriter;
  }
}
