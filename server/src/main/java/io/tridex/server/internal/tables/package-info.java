/** The TD commands: tables, their records, indexes and ranges, and backups. */
@NullMarked
package io.tridex.server.internal.tables;

import org.jspecify.annotations.NullMarked;
