/** Damaged files give no wrong answer, and salvage and backups bring the records back. */
package io.tridex.damage;
