/** What the planner chooses and decodes, and its answers on large tables. */
package io.tridex.plan;
