/** Which values JSON can hold, in Java and in Kotlin, and how indexes read their fields. */
package io.tridex.json;
