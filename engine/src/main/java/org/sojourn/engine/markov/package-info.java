/** The hidden continuous-time Markov chain: its likelihood, mean sojourn time and simulation. */
@NullMarked
package org.sojourn.engine.markov;

import org.jspecify.annotations.NullMarked;
