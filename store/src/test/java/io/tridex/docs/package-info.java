/** The code in the README and the docs compiles and does what they say. */
package io.tridex.docs;
