/** Simulated screening programmes whose truth is known. */
@NullMarked
package org.sojourn.engine.simulation;

import org.jspecify.annotations.NullMarked;
