/** Likelihoods of histories and counts, from the path chances of any model family. */
@NullMarked
package org.sojourn.engine.likelihood;

import org.jspecify.annotations.NullMarked;
