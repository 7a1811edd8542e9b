/** Random programs get the same answers from the store as from a naive model of it. */
package io.tridex.model;
