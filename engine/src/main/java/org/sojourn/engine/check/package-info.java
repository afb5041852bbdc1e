/** Holds a fit against its data and its priors. */
@NullMarked
package org.sojourn.engine.check;

import org.jspecify.annotations.NullMarked;
